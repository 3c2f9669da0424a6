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
approve-trust = Dem Gerät vertrauen
approve-approve = Erlauben
approve-block = Blockieren
approve-about-blocking = Du warst das nicht? Blockieren sperrt das Gerät aus und meldet dich überall ab. Danach wählst du ein neues Passwort.
approve-blocked = Die Anmeldung ist blockiert. Jemand kennt dein Passwort, deshalb haben wir dir einen Link und einen Code für ein neues geschickt.
approve-dead-lead = Über diese Anmeldung wurde schon entschieden, oder sie ist abgelaufen. Wenn du es nicht warst, kennt jemand dein Passwort.
approve-dead-reset = Passwort zurücksetzen
approved = Du hast die Anmeldung erlaubt.
approved-title = Erledigt
approved-lead = Geh dorthin zurück, wo du dich anmelden wolltest. Dort geht es von selbst weiter.

## /account/billing and /account/limits

billing-plan = Tarif
billing-lead = Dein Tarif und was er enthält.
billing-yours = Bei dir
billing-active = Aktiv
billing-cancelled = Gekündigt
billing-past-due = Zahlung offen
billing-renews = Verlängerung
billing-ends = Endet
billing-trial-ends = Testphase endet
billing-granted-until = PRO gewährt bis
billing-try = PRO { $lifetime } testen
billing-trial-started = Deine Testphase läuft. Sie endet von selbst.
billing-ask = Wende dich an den Support, um deinen Tarif zu ändern.
billing-to-pro = Zu PRO wechseln
billing-to-free = Zu FREE wechseln
billing-to-free-question = Von PRO zu FREE wechseln?
billing-to-free-consequence = Die Leistungen von PRO enden sofort.
limits-title = Ausgabenlimit
limits-lead = Was deine Nutzung in diesem Monat gekostet hat und wie viel sie kosten darf.
limits-spent = Ausgaben in diesem Monat
limits-forecast = Prognose für den Monat
limits-used = { $percent } % deines Limits von { $cap }
limits-resets = Der nächste Monat beginnt am
limits-cap = Monatslimit in US-Dollar
limits-cap-hint = Wenn es erreicht ist, geht eine E-Mail raus. Leer heißt: kein Limit.
limits-hard-stop = Nutzung ablehnen, die das Limit überschreiten würde

## /account/privacy

privacy-title = Datenschutz
privacy-lead = Sieh, was über dich gespeichert ist, oder lass es löschen.
privacy-data = Deine Daten
privacy-data-about = Profil, Geräte, Anmeldungen, Nutzung und Ereignisse als JSON-Datei.
privacy-download = Daten herunterladen
privacy-change = Adresse ändern
privacy-new-address = Neue E-Mail-Adresse
privacy-address-question = E-Mail-Adresse ändern
privacy-address-consequence = Wir schicken einen Link an die neue Adresse. Erst wenn du ihn öffnest, ändert sich etwas.
privacy-address-answer = Link senden
privacy-confirm-lead = Dein Konto verwendet ab jetzt { $email }.
privacy-address-changed = Deine E-Mail-Adresse wurde geändert.
privacy-deletion = Löschung
privacy-delete = Konto löschen
privacy-delete-question = Das Konto für { $email } löschen?
privacy-delete-about = Du wirst sofort abgemeldet. { $lifetime } lang holt ein Link per E-Mail das Konto zurück, danach sind deine Daten endgültig weg.
privacy-deletion-scheduled = Dein Konto wird am { $date } gelöscht. Falls du es dir anders überlegst, haben wir dir einen Link geschickt.
privacy-cookies = Diese Seiten setzen nur Cookies, die für die Anmeldung nötig sind, und tracken nichts.
keep-title = Konto behalten?
keep-lead = Das Konto für { $email } soll gelöscht werden.
keep-submit = Konto behalten
keep-done = Dein Konto wird nicht gelöscht.

## /invite

invite-title = Willkommen bei { $site }
invite-lead = Wähle ein Passwort für { $email }.

## Admin pages: frame and lists

admin-navigation = Verwaltung
admin-menu = Menü
admin-dashboard = Übersicht
admin-users = Konten
admin-invitations = Einladungen
admin-sign-ins = Anmeldungen
admin-audit = Protokoll
admin-plans = Tarife
admin-sites = Websites
admin-policy = Richtlinien
admin-import = Import
admin-tenants = Kunden
admin-switch = Wechseln
admin-own-account = Dein Konto
admin-the-agency = die Agentur
admin-erased = Anonymisiertes Konto
edited-created = Angelegt
edited-updated = Zuletzt geändert
list-account = Konto
list-actions = Aktionen
list-any = Alle
list-filter = Filtern
list-first = Zum Anfang
list-next = Nächste Seite
list-no-match = Nichts gefunden. Versuch es mit weniger Filtern.

## Dashboard

dashboard-lead = Die letzten 14 Tage und was ansteht. Tage gelten in UTC.
dashboard-stale-places = Die GeoIP-Datenbank ist über 30 Tage alt, Orte können falsch sein. Wer den Server betreibt, sollte sie aktualisieren.
chart-sign-ins = Anmeldungen
chart-succeeded = erfolgreich
chart-failed = gescheitert
chart-risky = Riskante Anmeldungen
chart-medium = mittleres Risiko
chart-high = hohes Risiko
tile-online = { $count } online
tile-approvals = Warten auf Bestätigung
tile-locked = Gesperrte Konten
tile-locked-out = { $count } in 24 Stunden pausiert
tile-mail = E-Mails in der Warteschlange
tile-mail-failed = { $count } gescheitert
checklist-title = Erste Schritte
checklist-done = (erledigt)
checklist-mail = Setze SMTP_HOST auf dem Server, damit E-Mails ankommen
checklist-places = Setze MAXMIND_URL auf dem Server, damit Anmeldungen einen Ort haben
checklist-look = Gib der Anmeldeseite Logo und Farbe
checklist-customer = Lege deinen ersten Kunden an
checklist-colleague = Lade einen zweiten Admin ein, falls sich jemand aussperrt
checklist-accounts = Hol die ersten Konten herein

## Accounts

users-lead = Alle, die sich hier anmelden können, die neuesten zuerst.
users-search = Adresse oder Name
users-empty = Noch keine Konten. Man kann sich registrieren, eingeladen oder importiert werden.
user-state = Status
user-role = Rolle
user-roles = Rollen
user-plain = Nutzer
user-id = ID
user-last-sign-in = Letzte Anmeldung
user-never = Nie
user-no-name = Kein Name angegeben
user-no-devices = Dieses Konto hat keine Geräte.
user-licence-ended = Lizenz abgelaufen
user-must-reset = Braucht neues Passwort
user-must-rebind = Bei der nächsten Anmeldung fällig
user-deleted-on = Löschung am
user-closed-anonymised = Dieses Konto wurde anonymisiert. Es bleibt bestehen, damit das Protokoll vollständig ist.
user-closed-own = Das ist dein eigenes Konto. Ändern kann es hier nur ein anderer Admin.
user-closed-outranks = Dieses Konto hat Rechte, die du nicht vergeben kannst. Deshalb kannst du es nicht ändern.
user-email-hint = Die alte Adresse erfährt von einer Änderung.
user-session-length = Sitzungsdauer
user-session-length-hint = Etwa 8h oder 14d. Leer folgt den Richtlinien.
user-licence = Lizenz
user-licence-about = Nach dem letzten Tag (UTC) wird das Konto abgemeldet. Leer heißt: kein Ende.
user-licence-last-day = Letzter Tag
user-roles-about = Wer eines dieser Rechte hat, braucht eine Authenticator-App.
user-permissions = Einzelne Rechte
user-override-hint = An, aus oder eine Zahl. Leer folgt dem Tarif.
user-spent = Ausgaben in diesem Monat: { $amount }.
act-question = { $action }: { $email }?
act-answer = { $action }
act-reason = Grund (optional, fürs Protokoll)
act-lock = Sperren
act-lock-consequence = Alle Sitzungen enden, und bis ein Admin entsperrt, kann sich niemand anmelden. Es geht eine E-Mail raus.
act-locked = Das Konto ist gesperrt.
act-unlock = Entsperren
act-unlock-consequence = Das hebt die Sperre eines Admins auf, ebenso jede Wartezeit nach falschen Passwörtern oder Codes.
act-unlocked = Das Konto ist entsperrt.
act-deactivate = Deaktivieren
act-deactivate-consequence = Alle Sitzungen enden. Die Daten bleiben, und du kannst es wieder aktivieren.
act-deactivated = Das Konto ist deaktiviert.
act-activate = Aktivieren
act-activate-consequence = Das nimmt eine Deaktivierung oder eine beantragte Löschung zurück.
act-activated = Das Konto wurde aktiviert.
act-reset = Authenticator zurücksetzen
act-reset-consequence = Authenticator-App und Backup-Codes gelten nicht mehr, und alle Sitzungen enden. Vergewissere dich, dass wirklich die richtige Person fragt.
act-was-reset = Der Authenticator wurde zurückgesetzt.
act-sign-out = Alle Sitzungen beenden
act-sign-out-consequence = Die Person wird überall abgemeldet, bekommt eine E-Mail und kann sich wieder anmelden.
act-signed-out = Beendete Sitzungen: { $count }.
act-anonymise = Anonymisieren
act-anonymise-consequence = Adresse, Name, Geräte und Orte werden endgültig gelöscht. Das lässt sich nicht rückgängig machen. Ein Grund, der die Person nennt, wird nicht gespeichert.
act-anonymised = Das Konto wurde anonymisiert.

## Invitations

invitations-lead = Eine Einladung ist { $lifetime } gültig, auch wenn die Registrierung geschlossen ist.
invitations-empty = Noch keine Einladungen.
invitation-new = Jemanden einladen
invitation-send = Einladung senden
invitation-sent = Die Einladung an { $email } ist unterwegs.
invitation-expires = Gültig bis
invitation-open = Offen
invitation-expired = Abgelaufen
invitation-accepted = Angenommen
invitation-revoked = Zurückgezogen
invitation-resend = Erneut senden
invitation-revoke = Zurückziehen
invitation-revoke-question = Die Einladung an { $email } zurückziehen?
invitation-revoke-consequence = Ihr Link gilt dann nicht mehr. Du kannst die Adresse erneut einladen.
invitation-was-revoked = Die Einladung wurde zurückgezogen.

## Sign-ins, devices and the audit log

watched-lead = Anmeldungen, die ungewöhnlich wirkten, und solche, die auf eine Entscheidung warten.
watched-sign-in = Anmeldung
watched-empty = Im Moment gibt es keine.
watched-approve-consequence = Wer das Passwort eingegeben hat, kommt hinein. Vergewissere dich, dass es die richtige Person ist.
watched-block-consequence = Das Gerät wird blockiert, alle Sitzungen enden, und das Passwort muss zurückgesetzt werden.
watched-decided = Über die Anmeldung ist entschieden.
online-title = Online
online-lead = Wer in den letzten 10 Minuten hier war und welche Geräte ausgesperrt sind.
online-empty = Niemand ist online.
blocked-empty = Kein Gerät ist blockiert.
device-block-consequence = Es wird abgemeldet und kommt nicht mehr in dieses Konto, bis ein Admin es freigibt.
device-unblock = Freigeben
device-unblock-consequence = Es kann sich wieder anmelden wie jedes Gerät, das nicht als vertraut gilt.
rebinding-title = Neubindung
rebinding-about = Meldet alle Konten ab und lässt jedes sein Gerät neu bestätigen. Übersprungen werden dein Konto sowie inaktive Konten und solche mit abgelaufener Lizenz.
rebinding-progress = { $done } von { $all } haben neu gebunden.
rebinding-dry-run = Probelauf
rebinding-force = Neubindung erzwingen
rebinding-question = Neubindung für alle bei { $tenant } erzwingen?
rebinding-consequence = Sitzungen enden sofort, und Geräte werden vergessen. Die nächste Anmeldung braucht eine Bestätigung per E-Mail.
rebinding-would = Probelauf: { $marked } würden markiert, { $skipped } übersprungen. Nichts hat sich geändert.
rebinding-report = { $marked } markiert, { $skipped } übersprungen, { $failed } gescheitert.
rebinding-undo = Neubindung zurücknehmen
rebinding-undone = Konten, die ihre alten Geräte zurückhaben: { $count }.
audit-lead = Alles, was hier geschehen ist. Es bleibt { $lifetime } gespeichert.
audit-event = Ereignis
audit-origin = Herkunft
audit-by-admin = Von Admin
audit-by = durch { $admin }
audit-risk = Risiko { $score }
audit-from = Erster Tag
audit-to = Letzter Tag
audit-download = Als CSV herunterladen

## Customers and sites

tenants-lead = Jeder hat eigene Konten, Richtlinien und ein eigenes Aussehen. Wähle einen, um ihn zu verwalten.
tenant-one = Kunde
tenant-agency = Agentur
tenant-new = Neuer Kunde
tenant-new-lead = Mehr braucht eine Anmeldeseite im eigenen Look nicht.
tenant-admin = Erster Admin (optional)
tenant-admin-hint = Diese Adresse bekommt eine Einladung.
tenant-create = Kunden anlegen
tenant-created = { $name } ist bereit. Die Anmeldeseite ist { $url }
tenant-name-about = Diesen Namen sehen nur Admins.
sites-lead = Die Orte, an denen man sich anmeldet. Sie teilen sich ihre Konten.
site-one = Website
site-add = Website hinzufügen
site-look = Aussehen
site-accent = Farbe
site-logo = Logo (optional)
site-logo-hint = PNG, JPEG, WebP, GIF oder SVG, bis 1 MiB.
site-remove-logo = Logo entfernen
site-preview = Vorschau der Anmeldeseite
site-addresses = Adressen
site-from-settings = Für diese Website kommen sie aus APP_URL, ALLOWED_ORIGINS und COOKIE_DOMAIN auf dem Server.
site-url = Webadresse
site-url-hint = Etwa https://login.example.com. Der Name muss auf diesen Server zeigen.
site-cookie-domain = Cookie-Domain (optional)
site-cookie-domain-hint = Ein Proxy kann Apps unter dieser Domain schützen.
site-return-urls = Rücksprung-URLs
site-return-urls-hint = Wohin es nach der Anmeldung gehen darf. Eine pro Zeile.
site-origins = Erlaubte Origins
site-origins-hint = Wessen Skripte die API aufrufen dürfen. Eine pro Zeile.
site-sender = Absender von E-Mails
site-sender-about = Leer verwendet den des Servers. Der Mailserver muss für diese Adresse senden dürfen.
site-captcha = Captcha
site-captcha-about = Eigene Schlüssel dieser Website für Cloudflare Turnstile. Ein gespeichertes Secret wird nie angezeigt. Lass das Feld leer, um es zu behalten.
site-captcha-key = Site-Key
site-captcha-secret = Secret-Key
keys-title = API-Schlüssel
keys-about = Damit meldet das Backend der Website Nutzung und setzt Tarife.
key-name = Wofür er ist
key-create = Schlüssel erstellen
key-created = Kopiere den Schlüssel jetzt. Er wird nicht noch einmal angezeigt.
key-revoke = Widerrufen
key-revoke-consequence = Was diesen Schlüssel verwendet, wird ab sofort abgewiesen.
key-revoked = Der Schlüssel wurde widerrufen.

## Policy and plans

policy-lead = Die Regeln für alle Websites dieses Kunden. Ein leeres Feld geht auf den Standard zurück.
policy-changed = { $count } geändert
policy-default = Standard: { $value }
policy-open = Alle
policy-invitation-only = Nur Eingeladene
policy-accounts = Konten und Tarife
policy-accounts-about = Was Nutzer selbst tun können.
policy-binding = Gerätebindung
policy-binding-about = Verhindert, dass eine Lizenz geteilt wird.
policy-risk = Risiko
policy-risk-about = Die Punkte einer Anmeldung werden addiert.
policy-lifetimes = Laufzeiten
policy-lifetimes-about = Geschrieben wie 30s, 5m, 24h oder 7d.
policy-guessing = Erraten von Passwörtern
policy-guessing-about = Nach der letzten Wartezeit der Liste sperrt ein weiteres falsches Passwort bis zum Zurücksetzen.
policy-limits = Ratenlimits
policy-limits-about = 5/1m, 10/15m heißt höchstens 5 pro Minute und 10 in 15 Minuten. Schreibe off für kein Limit.
plans-lead = Was FREE und PRO enthalten. Apps lesen das Ergebnis für jedes Konto über die API.
plans-empty = Die Tarife enthalten noch nichts. Füge etwas hinzu, das deine App prüft, etwa export oder ai_calls_per_day.
entitlement-one = Leistung
entitlement-add = Leistung hinzufügen
entitlement-about = Gib jedem Tarif an, aus oder eine ganze Zahl.
entitlement-edit = Bearbeiten
entitlement-remove-consequence = Kein Konto hat sie dann noch, egal in welchem Tarif.

## Import

import-lead = Übernimm Konten samt Passwörtern aus einem anderen System. Es werden keine E-Mails verschickt.
import-choose = Datei wählen
import-columns = Sie braucht eine Spalte email und darf name, password_hash, email_verified, language, role, plan, valid_until, active und totp_secret haben. Auch die Spaltennamen von WordPress und Django werden verstanden.
import-file = Datei
import-file-hint = CSV, JSON oder JSON Lines, bis 20 MiB.
import-preview = Vorschau
import-is-preview = Das ist eine Vorschau. Noch wurde nichts importiert.
import-is-done = Der Import ist fertig.
import-to-import = Werden importiert
import-imported = Importiert
import-existing = Schon vorhanden
import-refused = Abgelehnte Zeilen
import-refused-about = Korrigiere sie und importiere die Datei erneut. Dabei kommt nur hinzu, was fehlt.
import-more = Und { $count } weitere.
import-ignored = Spalten, die nicht gelesen werden: { $columns }.
import-first = Erste Konten
import-nothing = Die Datei enthält kein neues Konto.
import-start = { $count ->
        [one] 1 Konto importieren
       *[other] { $count } Konten importieren
    }
import-another = Andere Datei wählen
import-running = Der Import läuft. Du kannst die Seite so lange verlassen.
import-stalled = Der Import wurde unterbrochen. Beim Fortsetzen kommt hinzu, was fehlt.

## Contact

contact-title = Schreib uns
contact-lead = Wir antworten dir per E-Mail.
contact-name = Name
contact-message = Nachricht
contact-consent = { $site } darf mir Neuigkeiten per E-Mail schicken. Das kann ich jederzeit widerrufen.
contact-submit = Nachricht senden
contact-sent-title = Nachricht gesendet
contact-another = Noch eine Nachricht schreiben
consent-ask-title = Einwilligung bestätigen
consent-ask = Darf { $site } Neuigkeiten an { $email } schicken?
consent-confirm = Ja, ich bin einverstanden
consent-given-title = Einwilligung bestätigt
consent-given = { $site } darf Neuigkeiten an { $email } schicken. Heb den Link zu dieser Seite auf: Hier kannst du jederzeit widerrufen.
consent-withdraw = Einwilligung widerrufen
consent-withdrawn-title = Einwilligung widerrufen
consent-withdrawn = { $site } darf keine Neuigkeiten mehr an { $email } schicken.
consent-expired-title = Dieser Link ist abgelaufen
consent-expired = Es gilt keine Einwilligung. Über das Kontaktformular bekommst du einen neuen Link.
admin-inbox = Posteingang
inbox-lead = Nachrichten und Einwilligungen aus dem Kontaktformular.
inbox-messages = Nachrichten
inbox-consents = Einwilligungen
inbox-address = Kontaktadresse
inbox-address-about = Jede neue Nachricht geht auch an diese Adresse. Bleibt sie leer, geht sie an den ersten Admin.
inbox-empty = Noch keine Nachrichten. Das Formular steht unter { $url }
inbox-no-consents = Noch hat niemand die Einwilligung angekreuzt.
inbox-received = Eingegangen
inbox-since = Seit
inbox-pending = Noch unbestätigt
inbox-confirmed = Bestätigt
inbox-cancelled = Widerrufen
inbox-delete = Löschen
inbox-delete-question = Die Nachricht von { $name } löschen?
inbox-delete-consequence = Sie lässt sich nicht wiederherstellen.
inbox-deleted = Die Nachricht ist gelöscht.

## Mail

admin-mail = Postausgang
queue-lead = Die E-Mails der letzten 30 Tage, und warum manche nicht verschickt wurden.
queue-recipient = Empfänger
queue-asked-at = Eingereiht
queue-empty = Keine passenden E-Mails.
queue-retry = Erneut versuchen
queue-retrying = Die E-Mail wird erneut versucht.
admin-templates = E-Mail-Vorlagen
templates-lead = Eine Website erbt von ihrem Kunden, und ein Kunde von dem, was für alle gilt.
templates-mail = E-Mail
templates-wording = Texte
templates-template = Vorlage
templates-all-customers = Alle Kunden
templates-tenant = Kunde: { $name }
templates-site = Website: { $name }
templates-from-here = Hier geändert
templates-from-built-in = Eingebaut
templates-from-system = Für alle Kunden geändert
templates-from-tenant = Für den Kunden geändert
template-lead = Auf dieser Ebene wird nur gespeichert, was du änderst. Der Rest bleibt geerbt.
template-wording-about = Leere ein Feld, damit es wieder geerbt wird.
template-format = Format
template-source = Quelltext
template-new-key = Schlüssel hinzufügen
template-key-name = Name des Schlüssels
template-key-name-hint = Aus „hinweis“ wird { $prefix }hinweis.
template-values = Verfügbare Werte
template-history = Verlauf
template-no-history = Auf dieser Ebene wurde noch nichts gespeichert.
template-versions = Version
template-version = Version { $number }
template-saved-at = Gespeichert
template-all-inherited = Nichts
template-restore = Wiederherstellen
template-was-restored = Diese Version gilt wieder.
template-reset = Auf Geerbtes zurücksetzen
template-reset-question = Diese Vorlage und ihre Texte wieder erben?
template-reset-consequence = Deine Änderungen bleiben im Verlauf.
template-reset-answer = Ja, zurücksetzen
template-was-reset = Alles wird wieder geerbt.
preview-title = Vorschau: { $language }
preview-update = Aktualisieren
preview-send = Test an mich senden
preview-sent = Ein Test in jeder Sprache ist unterwegs an { $email }.
preview-subject = Betreff: { $subject }
