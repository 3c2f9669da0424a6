## Errors. Pages and the API use the same wording.

error-invalid = Bitte prüfe deine Eingaben.
error-malformed = Die Anfrage war nicht lesbar. Lade die Seite neu und versuche es noch einmal.
error-malformed-json = Der Inhalt muss ein JSON-Objekt sein.
error-link-invalid = Dieser Link ist abgelaufen oder wurde schon verwendet.
error-code-invalid = Ungültiger Sicherheitscode.
error-invalid-credentials = E-Mail-Adresse oder Passwort ist falsch.
error-unauthenticated = Bitte melde dich an, um fortzufahren.
error-current-session = Diese Sitzung nutzt du gerade. Melde dich ab, um sie zu beenden.
error-session-revoked = Deine Sitzung ist beendet. Bitte melde dich erneut an.
error-session-not-found = Diese Sitzung ist schon beendet.
error-attempt-over = Diese Anmeldung ist abgelaufen oder es gab zu viele falsche Codes. Bitte melde dich erneut an.
error-email-unverified = Du musst zuerst deine Registrierung bestätigen. Wir haben dir eine E-Mail geschickt.
error-forbidden = Du hast keine Berechtigung für diese Aktion.
error-registration-closed = Konten gibt es hier nur auf Einladung.
error-account-deactivated = Dieses Konto wurde deaktiviert. Bitte wende dich an den Support.
error-licence-expired = Die Lizenz für dieses Konto ist abgelaufen. Bitte wende dich an den Support, um sie zu verlängern.
error-device-blocked = Dieses Gerät ist für dein Konto gesperrt. Bitte verwende ein anderes.
error-reset-required = Du musst dein Passwort zurücksetzen, bevor du dich anmelden kannst.
error-not-found = Wir konnten nicht finden, was du suchst.
error-method-not-allowed = Diese Adresse nimmt solche Anfragen nicht an.
error-too-large = Das sind zu viele Daten. Die Grenze liegt bei { $limit } KiB.
error-locked-by-admin = Dieses Konto wurde von der Verwaltung gesperrt. Bitte wende dich an den Support.
error-captcha-required = Captcha erforderlich.
error-reset-invalid = Dieser Code oder Link ist ungültig. Prüfe ihn oder fordere eine neue E-Mail an.
error-reset-expired = Dieser Code oder Link ist abgelaufen. Fordere eine neue E-Mail an.
error-reset-used = Dieser Code oder Link wurde schon verwendet. Fordere eine neue E-Mail an, falls du dein Passwort noch zurücksetzen musst.
error-backup-code-invalid = Dieser Backup-Code ist falsch oder wurde schon verwendet.
error-authenticator-exists = Dein Konto hat schon eine Authenticator-App.
error-no-authenticator = Dein Konto hat keine Authenticator-App.
error-reauth-required = Bitte gib zuerst dein Passwort noch einmal ein.
error-setup-needs-sign-in = Dein Konto braucht eine Authenticator-App. Melde dich erneut an, um sie einzurichten.
error-setup-required = Dein Konto braucht eine Authenticator-App. Richte zuerst eine ein.
error-authenticator-required = Melde dich dafür erneut mit deiner Authenticator-App an.
error-account-anonymised = Dieses Konto wurde anonymisiert und lässt sich nicht mehr ändern.
error-locked-by-guessing = Die Anmeldung ist nach zu vielen falschen Passwörtern gesperrt. Setze dein Passwort zurück, um sie zu entsperren.
error-must-wait = Zu viele falsche Passwörter. Bitte warte { $wait } oder setze dein Passwort zurück.
error-rate-limited = Zu viele Versuche. Bitte warte { $wait } und versuche es dann noch einmal.
error-internal = Bei uns ist etwas schiefgelaufen. Bitte versuche es noch einmal.
error-unavailable = Der Dienst ist gerade nicht erreichbar. Bitte versuche es gleich noch einmal.

## What is wrong with a field.

fault-missing = Dieses Feld ist erforderlich.
fault-wrong-type = Dieses Feld hat den falschen Typ.
fault-not-a-choice = Das steht nicht zur Auswahl.
fault-email-missing = Gib deine E-Mail-Adresse ein.
fault-email-malformed = Gib eine E-Mail-Adresse wie name@example.com ein.
fault-email-too-long = Eine E-Mail-Adresse darf höchstens 254 Bytes lang sein.
fault-email-reserved = Diese Domain ist reserviert. Gib eine andere E-Mail-Adresse ein.
fault-password-missing = Gib dein Passwort ein.
fault-password-too-short = Verwende mindestens 10 Zeichen.
fault-password-too-long = Verwende höchstens 256 Zeichen.
fault-password-leaked = Dieses Passwort steht auf einer Liste geleakter Passwörter. Wähle ein anderes.
fault-password-is-email = Deine E-Mail-Adresse kann nicht dein Passwort sein. Wähle ein anderes.
fault-password-known-to-others = Jemand anderes kennt dieses Passwort. Wähle ein neues.
fault-password-not-the-chosen-one = Das ist nicht das Passwort aus der Registrierung. Versuche es noch einmal oder lege ein neues fest.
fault-name-too-long = Verwende höchstens 200 Zeichen.
fault-name-malformed = Gib den Namen in einer Zeile und ohne Steuerzeichen ein.
fault-language-unknown = Wähle Deutsch (de) oder Englisch (en).
fault-backup-code-malformed = Ein Backup-Code hat 8 Buchstaben und Ziffern, etwa ABCD-2345.
fault-code-malformed = Ungültiger Sicherheitscode. Gib alle 6 Ziffern ein.

## Phrases. Durations are in the accusative: "5 Minuten gültig", "warte 2 Tage".

duration-seconds = { $count } { $count ->
        [one] Sekunde
       *[other] Sekunden
    }
duration-minutes = { $count } { $count ->
        [one] Minute
       *[other] Minuten
    }
duration-hours = { $count } { $count ->
        [one] Stunde
       *[other] Stunden
    }
duration-days = { $count } Tage
registration-almost-done = Die Registrierung ist fast fertig – sieh in deinen E-Mails nach. Der Link ist { $lifetime } gültig.
registration-now-sign-in = Deine E-Mail-Adresse ist bestätigt. Du kannst dich jetzt anmelden.
device-browser-on-system = { $browser } auf { $system }
device-unknown = Unbekanntes Gerät

reset-on-its-way = Falls es zu dieser Adresse ein Konto gibt, haben wir einen Link und einen Code geschickt.
reset-done = Dein Passwort ist geändert. Du kannst dich jetzt anmelden.
strength-weak = Leicht zu erraten. Nimm noch ein, zwei Wörter dazu.
strength-fair = Gut.
strength-strong = Stark.

## Security events, as their account's holder sees them.

event-registered = Konto registriert
event-registration-repeated = Jemand wollte deine Adresse registrieren
event-verification-resent = Bestätigungslink erneut gesendet
event-email-verified = E-Mail-Adresse bestätigt
event-sign-in-succeeded = Angemeldet
event-sign-in-failed = Fehlgeschlagene Anmeldung
event-sign-in-challenged = Zweiter Faktor verlangt
event-email-code-resent = Code erneut gesendet
event-signed-out = Abgemeldet
event-session-ended = Eine Sitzung beendet
event-other-sessions-ended = Überall sonst abgemeldet
event-refresh-token-reused = Ein kopiertes Token wurde benutzt, alle Sitzungen beendet
event-device-added = Neues Gerät
event-device-trusted = Gerät als vertraut markiert
event-device-removed = Gerät entfernt
event-device-untrusted = Gerät nicht mehr vertraut
event-device-renamed = Gerät umbenannt
event-device-blocked = Gerät blockiert
event-device-unblocked = Blockierung eines Geräts aufgehoben
event-device-bound = Gerät an das Konto gebunden
event-device-replaced = Gerät durch ein anderes ersetzt
event-rebind-forced = Geräte müssen neu bestätigt werden
event-tenant-rebind-forced = Neubindung für alle Konten erzwungen
event-rebind-undone = Neubindung zurückgenommen
event-rebound = Gerät neu bestätigt
event-sign-in-approved = Anmeldung erlaubt
event-sign-in-blocked = Anmeldung blockiert
event-password-rehashed = Passwort-Hash erneuert
event-preferences-changed = Einstellungen geändert
event-locked-out = Anmeldung nach vielen falschen Passwörtern pausiert
event-many-wrong-codes = Viele falsche Codes eingegeben
event-confirmation-failed = Falsches Passwort oder falscher Code in einer Sitzung
event-password-changed = Passwort geändert
event-password-reset-requested = Zurücksetzen des Passworts angefordert
event-password-reset = Passwort zurückgesetzt
event-authenticator-on = Authenticator-App eingerichtet
event-authenticator-off = Authenticator-App ausgeschaltet
event-backup-code-used = Backup-Code verwendet
event-backup-codes-renewed = Neue Backup-Codes erstellt
event-first-owner-created = Zum ersten Inhaber gemacht
event-rescue-link-issued = Wiederherstellungslink auf dem Server erstellt

## What stood out about a sign-in.

risk-new-device = Das Gerät ist neu.
risk-new-country = Erste Anmeldung aus diesem Land.
risk-new-city = Erste Anmeldung aus dieser Stadt.
risk-impossible-travel = Zu weit von der letzten Anmeldung entfernt, um dorthin gereist zu sein.
risk-vpn = Sie kam über ein VPN oder einen Proxy.
risk-tor = Sie kam über das Tor-Netzwerk.
risk-unusual-hour = Die Uhrzeit ist ungewöhnlich.
risk-other-kind-of-device = Es ist eine andere Art von Gerät als sonst.
risk-level-low = Geringes Risiko
risk-level-medium = Mittleres Risiko
risk-level-high = Hohes Risiko
challenge-risk = Auf dieser Website wird jede Anmeldung geprüft.
challenge-unbound-device = Das Gerät muss für dieses Konto bestätigt werden.
challenge-untrusted-device = Das Gerät gilt nicht als vertraut.
sign-in-signed-in = Angemeldet
sign-in-awaits-approval = Wartet auf Bestätigung
sign-in-under-way = Läuft gerade
sign-in-blocked = Blockiert
sign-in-unfinished = Nicht abgeschlossen
