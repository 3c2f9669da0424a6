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
attempt-over-lead = Melde dich erneut an, um neu zu beginnen. Jeder Schritt gilt nur wenige Minuten und Versuche lang.
attempt-over-again = Erneut anmelden

## /account

account-navigation = Dein Konto
account-title = Konto
account-lead = Deine Angaben und wo du angemeldet bist.
account-profile = Profil
account-since = Registriert
account-language = Sprache
account-language-hint = Für diese Seiten und unsere E-Mails.
account-licence-end = Lizenz endet
account-review-devices = Geräte prüfen
account-signed-in-on = { $count ->
        [one] Du bist nur auf diesem Gerät angemeldet.
       *[other] Du bist auf { $count } Geräten angemeldet.
    }

## /account/devices

devices-title = Geräte
devices-lead = Hier hast du dich angemeldet. Entferne Geräte, die du nicht kennst oder nicht mehr nutzt.
devices-about-trust = Ein vertrautes Gerät braucht keinen Code per E-Mail, solange eine Anmeldung nicht ungewöhnlich wirkt. Das gilt noch { $lifetime } nach dem Ende seiner letzten Sitzung.
device-current = Dieses Gerät
device-trusted = Vertraut
device-signed-in = Angemeldet
device-signed-out = Abgemeldet
device-last-seen = Zuletzt aktiv
device-bound = Gebunden
device-blocked = Blockiert
device-blocked-by-admin = Von einem Admin blockiert
devices-about-binding = { $count ->
        [one] Dein Konto lässt sich auf einem Gerät nutzen. Bestätigst du ein anderes, ersetzt es dieses.
       *[other] Dein Konto lässt sich auf { $count } Geräten nutzen. Bestätigst du ein weiteres, ersetzt es das am längsten nicht genutzte.
    }
device-sessions = { $count ->
        [one] 1 Sitzung
       *[other] { $count } Sitzungen
    }
device-name = Name
device-rename = Umbenennen
device-rename-named = { $device } umbenennen
device-rename-consequence = Lass das Feld leer, um wieder Browser und System anzuzeigen.
device-trust = Vertrauen
device-trust-named = { $device } vertrauen
device-untrust = Nicht mehr vertrauen
device-untrust-named = { $device } nicht mehr vertrauen
device-remove-consequence-blocked = Zuletzt gesehen: { $origin }. Das Entfernen hebt die Blockierung auf.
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

session-title = Sitzung
session-since = Seit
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

## Captcha and copying

captcha-needs-scripts = Dieses Formular hat ein Captcha, das JavaScript braucht. Bitte schalte es ein und lade die Seite neu.
copied = Kopiert

## /forgot-password and /reset-password

login-forgot = Passwort vergessen?
forgot-title = Passwort vergessen?
forgot-lead = Gib deine Adresse ein. Wir schicken dir eine E-Mail, mit der du ein neues wählen kannst.
forgot-submit = E-Mail senden
reset-title = Neues Passwort wählen
reset-lead = Es gilt für { $email }. Du wirst auf allen Geräten abgemeldet.
reset-lead-code = Öffne den Link in der E-Mail oder gib hier den Code daraus ein.
reset-submit = Passwort festlegen
reset-ask-again = Neue E-Mail anfordern

## /setup and /recover

owner-title = Ersten Inhaber einrichten
owner-lead = Dieses Konto hat alle Rechte in dieser Installation. Danach verbindest du eine Authenticator-App.
rescue-title = Konto wiederherstellen
rescue-lead = Wähle ein neues Passwort für { $email }. Danach verbindest du eine neue Authenticator-App.

## The authenticator at sign-in

totp-lead = Öffne deine Authenticator-App und gib den Code für { $email } ein.
totp-label = Code aus deiner App
totp-use-backup = Backup-Code verwenden
backup-title = Backup-Code verwenden
backup-lead = Gib einen deiner gespeicherten Codes ein. Danach richtest du deine Authenticator-App neu ein.
backup-label = Backup-Code
backup-use-app = App verwenden

## /2fa/setup and the backup codes

setup-title = Authenticator einrichten
setup-lead = Jede Anmeldung braucht dann einen Code aus einer App auf deinem Handy.
setup-lead-required = Dein Konto hat Verwaltungsrechte und braucht deshalb eine Authenticator-App.
setup-lead-replacing = Damit ersetzt du deinen alten Authenticator und seine Backup-Codes.
setup-scan = 1. Mit der App scannen
setup-qr = QR-Code mit dem Schlüssel darunter
setup-or-type = Oder gib dort diesen Schlüssel ein:
setup-copy-key = Kopieren
setup-open-app = In App öffnen
setup-code = 2. Den Code aus der App eingeben
setup-submit = Einschalten
codes-title = Backup-Codes sichern
codes-lead = Wenn du dein Handy verlierst, kommst du damit wieder hinein. Jeder gilt einmal, und du siehst sie nur jetzt.
codes-copy = Kopieren
codes-download = Herunterladen
codes-saved = Ich habe sie gesichert

## Before a sensitive change

confirm-title = Bestätige, dass du es bist
confirm-lead = Gib das Passwort für { $email } ein, um fortzufahren.
turn-off-title = Authenticator ausschalten?
turn-off-lead = Die Anmeldung braucht dann keinen Code aus deiner App mehr, und deine Backup-Codes verfallen.
turn-off-lead-required = Dein Konto hat Verwaltungsrechte, deshalb richtest du gleich einen neuen ein.
turn-off-submit = Authenticator ausschalten
turn-off-done = Deine Authenticator-App ist ausgeschaltet.
new-codes-title = Neue Backup-Codes erstellen
new-codes-lead = Deine bisherigen verfallen damit.
new-codes-submit = Neue Codes erstellen

## /account/security

security-title = Sicherheit
security-lead = Wie du dich ausweist und was zuletzt passiert ist.
factor-on = An
factor-off = Aus
factor-set-up = Einrichten
factor-turn-on = Einschalten
factor-turn-off = Ausschalten
factor-unlock = Ändern
factor-app = Authenticator-App
factor-app-about = Ein Code von deinem Handy bei jeder Anmeldung.
factor-backup = Backup-Codes
factor-backup-left = Falls du dein Handy verlierst. Noch { $count } übrig.
factor-backup-renew = Neue Codes
factor-email = E-Mail-Codes
factor-email-about = Ein Code per E-Mail, wenn du dich auf einem neuen Gerät anmeldest.
factor-email-unused = Entfällt, solange du eine Authenticator-App hast.
factor-email-turn-off = E-Mail-Codes ausschalten
factor-email-question = E-Mail-Codes ausschalten?
factor-email-consequence = Ohne Authenticator-App könnte sich dann jeder mit deinem Passwort von jedem Gerät aus anmelden.
factor-email-answer = Ausschalten
password-current = Aktuelles Passwort
password-change = Passwort ändern
password-change-consequence = Damit meldest du dich überall sonst ab.
password-changed = Dein Passwort ist geändert und deine anderen Geräte sind abgemeldet.
sessions-title = Sitzungen
session-current = Diese
session-end = Beenden
session-end-named = Sitzung beenden: { $device }
session-end-question = Sitzung beenden: { $device }?
session-end-consequence = Zuletzt aktiv: { $origin }. Sie wird sofort abgemeldet.
session-end-answer = Sitzung beenden
session-ended = Die Sitzung ist beendet.
events-title = Letzte Aktivitäten

## Risk and approval

sign-ins-title = Letzte Anmeldungen
asked-for-approval = Eine Bestätigung wurde verlangt.
asked-for-code = Ein Code wurde verlangt.
risk-badge = { $level } · { $score } Punkte
waiting-title = Bestätige diese Anmeldung
waiting-why-risk = Diese Anmeldung wirkt ungewöhnlich.
waiting-why-binding = Dieses Gerät muss für dein Konto bestätigt werden und ersetzt vielleicht ein anderes.
waiting-lead = Wir haben einen Link an { $email } geschickt. Öffne ihn auf einem beliebigen Gerät. Er ist { $lifetime } gültig.
waiting-status = Wir warten auf deine Bestätigung. Danach geht es von selbst weiter.
waiting-resend = Link erneut senden
waiting-resent = Wir haben dir einen weiteren Link geschickt.
approve-title = Bist du das?
approve-lead = Jemand hat das Passwort für { $email } eingegeben und wartet auf Einlass.
approve-device = Gerät
approve-place = Ort
approve-time = Zeit
approve-why = Grund
approve-replaces = Wenn du zustimmst, wird { $device } ersetzt und abgemeldet. Zuletzt gesehen: { $origin }.
approve-approve = Erlauben
approve-block = Blockieren
approve-about-blocking = Du warst das nicht? Blockieren sperrt das Gerät aus und meldet dich überall ab. Danach wählst du ein neues Passwort.
approve-blocked = Die Anmeldung ist blockiert. Jemand kennt dein Passwort, deshalb haben wir dir einen Link und einen Code für ein neues geschickt.
approve-dead-lead = Über diese Anmeldung wurde schon entschieden, oder sie ist abgelaufen. Wenn du es nicht warst, kennt jemand dein Passwort.
approve-dead-reset = Passwort zurücksetzen
approved = Du hast die Anmeldung erlaubt.
approved-title = Erledigt
approved-lead = Geh dorthin zurück, wo du dich anmelden wolltest. Dort geht es von selbst weiter.
