## On many pages

back-to-sign-in = Zurück zur Anmeldung
cancel = Abbrechen
form-offline = Der Server war nicht erreichbar. Prüfe deine Verbindung und versuche es noch einmal.
local-mailbox-hint = Es ist kein Mailserver eingerichtet, deshalb landen E-Mails im lokalen Postfach. Den Link dazu hat Pforte beim Start ausgegeben.
save = Änderungen speichern
saved = Deine Änderungen sind gespeichert.
sign-in = Anmelden
sign-out = Abmelden
signed-out = Du bist abgemeldet.
skip-to-content = Zum Inhalt springen
title-with-error = Fehler: { $title }
to-account = Zu deinem Konto

## Fields

field-email = E-Mail-Adresse
field-name = Name (optional)
field-new-password = Neues Passwort
field-password = Passwort
field-password-hide = Verbergen
field-password-hint = Mindestens 10 Zeichen. Ein paar zufällige Wörter eignen sich gut.
field-password-show = Anzeigen

## /login

login-title = Anmelden
login-lead = Willkommen zurück.
login-no-account = Neu hier?
login-register = Konto erstellen
login-remember = Angemeldet bleiben

## /register

register-title = Konto erstellen
register-lead = Wir schicken dir einen Link, mit dem du deine Adresse bestätigst.
register-have-account = Du hast schon ein Konto?
register-submit = Konto erstellen

## /verify-email

verify-check-title = Schau in dein Postfach
verify-ask-again = Öffne den Link aus unserer E-Mail, um die Registrierung abzuschließen.
verify-sent-to = Wir haben eine E-Mail an { $email } geschickt.
verify-resent-to = Falls { $email } noch bestätigt werden muss, ist ein neuer Link unterwegs.
verify-nothing-arrived = Nichts angekommen?
verify-nothing-arrived-advice = Warte kurz und sieh im Spam-Ordner nach, oder fordere einen neuen Link an.
verify-resend = Neuen Link senden
verify-title = E-Mail-Adresse bestätigen
verify-lead = Ein letzter Schritt: Bestätige, dass { $email } deine Adresse ist.
verify-lead-elsewhere = Du hast dich in einem anderen Browser registriert. Gib das dort gewählte Passwort ein, um { $email } zu bestätigen.
verify-lead-new-password = Wähle das Passwort für { $email }. Es ersetzt das Passwort aus der Registrierung.
verify-set-new-password = Stattdessen ein neues Passwort festlegen
verify-submit = Adresse bestätigen
verify-done = Deine E-Mail-Adresse ist bestätigt. Willkommen!
verify-dead-title = Dieser Link gilt nicht mehr
verify-dead-lead = Er ist abgelaufen oder wurde schon verwendet. Wenn deine Adresse bestätigt ist, musst du nichts weiter tun.
verify-need-new-link = Noch nicht bestätigt?

## /2fa/verify

code-title = Gib deinen Code ein
code-lead = Um sicherzugehen, dass du es bist, haben wir einen Code an { $email } geschickt. Er ist { $lifetime } gültig.
code-label = 6-stelliger Code
code-tries-left = { $count ->
        [one] Du hast noch 1 Versuch.
       *[other] Du hast noch { $count } Versuche.
    }
code-trust = Diesem Gerät vertrauen
code-submit = Weiter
code-resend = Code erneut senden
code-resent = Wir haben noch einen Code geschickt. Nimm einfach den, der zuerst ankommt.
attempt-over-title = Noch einmal von vorn
attempt-over-lead = Melde dich erneut an, dann schicken wir dir einen neuen Code. Ein Code gilt nur wenige Minuten und Versuche lang.
attempt-over-again = Erneut anmelden

## /account

account-navigation = Dein Konto
account-title = Konto
account-lead = Deine Angaben und wo du angemeldet bist.
account-profile = Profil
account-since = Registriert
account-language = Sprache
account-language-hint = Für diese Seiten und unsere E-Mails.
account-review-devices = Geräte prüfen
account-signed-in-on = { $count ->
        [one] Du bist nur auf diesem Gerät angemeldet.
       *[other] Du bist auf { $count } Geräten angemeldet.
    }

## /account/devices

devices-title = Geräte
devices-lead = Hier hast du dich angemeldet. Entferne Geräte, die du nicht kennst oder nicht mehr nutzt.
devices-about-trust = Ein vertrautes Gerät braucht keinen Code per E-Mail. Das gilt noch { $lifetime } nach dem Ende seiner letzten Sitzung.
device-current = Dieses Gerät
device-trusted = Vertraut
device-signed-in = Angemeldet
device-signed-out = Abgemeldet
device-last-seen = Zuletzt aktiv
device-remove = Entfernen
device-remove-named = { $device } entfernen
device-remove-question = { $device } entfernen?
device-remove-consequence = Zuletzt aktiv: { $origin }. Das Gerät wird sofort abgemeldet und braucht für die nächste Anmeldung einen Code.
device-remove-consequence-current = Dieses Gerät nutzt du gerade. Du wirst abgemeldet und brauchst für die nächste Anmeldung einen Code.
device-remove-answer = Gerät entfernen
device-removed = Das Gerät wurde entfernt und abgemeldet.

## /mailbox

mailbox-title = Lokales Postfach
mailbox-lead = Es ist kein Mailserver eingerichtet, deshalb landet jede E-Mail hier. Setze SMTP_HOST, um echte E-Mails zu senden.
mailbox-refresh = Neue E-Mails abrufen
mailbox-empty = Noch keine E-Mails. Registriere ein Konto, dann erscheint hier der Bestätigungslink.
mailbox-text-part = Textfassung

## Not found, and errors

not-found-title = Seite nicht gefunden
not-found-lead = Unter dieser Adresse gibt es nichts. Falls sie aus einer E-Mail stammt, prüfe, ob der Link vollständig ist.
problem-title = Das hat nicht geklappt
problem-title-ours = Leider gibt es ein Problem
problem-start = Zur Startseite
problem-reference = Kennung für den Support: { $id }

## Sessions

sessions-end-others = Überall sonst abmelden
sessions-end-others-question = { $count ->
        [one] Deine andere Sitzung beenden?
       *[other] Deine { $count } anderen Sitzungen beenden?
    }
sessions-end-others-consequence = Hier bleibst du angemeldet. Deine anderen Geräte bleiben in der Liste und behalten ihr Vertrauen.
sessions-end-others-answer = Dort abmelden
sessions-others-ended = Du bist überall sonst abgemeldet.

## /docs/api

api-title = API-Referenz
api-lead = Alle Routen, die andere Programme aufrufen können. Die Beschreibungen sind auf Englisch.
