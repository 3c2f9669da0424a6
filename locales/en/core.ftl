## Errors. Pages and the API use the same wording.

error-invalid = Please check what you entered.
error-malformed = The request could not be read. Reload the page and try again.
error-malformed-json = The body must be a JSON object.
error-link-invalid = This link has expired or has already been used.
error-code-invalid = Invalid security code.
error-invalid-credentials = Email or password is incorrect.
error-unauthenticated = Please sign in to continue.
error-current-session = This is the session you are using. Sign out to end it.
error-session-revoked = Your session has ended. Please sign in again.
error-session-not-found = That session has already ended.
error-attempt-over = This sign-in has expired or had too many wrong codes. Please sign in again.
error-email-unverified = You must confirm your registration first. We’ve sent you an email.
error-forbidden = You don’t have permission to perform this action.
error-registration-closed = Accounts on this site are by invitation only.
error-account-deactivated = This account has been deactivated. Please contact the site’s support.
error-licence-expired = The licence for this account has ended. Please contact the site’s support to renew it.
error-device-blocked = This device has been blocked for your account. Please use another one.
error-reset-required = You must reset your password before you can sign in.
error-not-found = We couldn’t find what you were looking for.
error-method-not-allowed = This address does not accept that kind of request.
error-too-large = That is too much data. The limit is { $limit } KiB.
error-locked-by-admin = An administrator has locked this account. Please contact the site’s support.
error-captcha-required = Captcha required.
error-reset-invalid = That code or link is not valid. Check it, or ask for a new email.
error-reset-expired = That code or link has expired. Ask for a new email.
error-reset-used = That code or link has already been used. If you still need to reset your password, ask for a new email.
error-backup-code-invalid = That backup code is wrong or has already been used.
error-authenticator-exists = Your account already has an authenticator app.
error-no-authenticator = Your account has no authenticator app.
error-reauth-required = Please enter your password again first.
error-setup-needs-sign-in = Your account needs an authenticator app. Sign in again to set one up.
error-setup-required = Your account needs an authenticator app. Set one up first.
error-authenticator-required = Sign in again with your authenticator app to do this.
error-account-anonymised = This account has been anonymised and can no longer be changed.
error-locked-by-guessing = Signing in is locked after too many wrong passwords. Reset your password to unlock it.
error-must-wait = Too many wrong passwords. Please wait { $wait }, or reset your password.
error-rate-limited = Too many attempts. Please wait { $wait } and try again.
error-internal = Something went wrong on our side. Please try again.
error-unavailable = The service is not available right now. Please try again in a moment.

## What is wrong with a field.

fault-missing = This field is required.
fault-wrong-type = This field has the wrong type.
fault-not-a-choice = This is not one of the choices.
fault-email-missing = Enter your email address.
fault-email-malformed = Enter an email address like name@example.com.
fault-email-too-long = An email address can be at most 254 bytes long.
fault-email-reserved = This domain is reserved. Enter another email address.
fault-password-missing = Enter your password.
fault-password-too-short = Use at least 10 characters.
fault-password-too-long = Use at most 256 characters.
fault-password-leaked = This password is on a list of leaked passwords. Choose another one.
fault-password-is-email = Your email address can’t be your password. Choose another one.
fault-password-known-to-others = Someone else knows this password. Choose a new one.
fault-password-not-the-chosen-one = That is not the password chosen when registering. Try again, or set a new one.
fault-name-too-long = Use at most 200 characters.
fault-name-malformed = Enter the name on one line, without control characters.
fault-language-unknown = Choose English (en) or German (de).
fault-backup-code-malformed = A backup code has 8 letters and digits, like ABCD-2345.
fault-code-malformed = Invalid security code. Enter all 6 digits.

## Phrases.

duration-seconds = { $count } { $count ->
        [one] second
       *[other] seconds
    }
duration-minutes = { $count } { $count ->
        [one] minute
       *[other] minutes
    }
duration-hours = { $count } { $count ->
        [one] hour
       *[other] hours
    }
duration-days = { $count } days
registration-almost-done = Registration almost done — check your email. The link is valid for { $lifetime }.
registration-now-sign-in = Your email address is confirmed. You can sign in now.
device-browser-on-system = { $browser } on { $system }
device-unknown = Unknown device

reset-on-its-way = If this address has an account, we’ve sent it a link and a code.
reset-done = Your password has been changed. You can sign in now.
strength-weak = Easy to guess. Add another word or two.
strength-fair = Good.
strength-strong = Strong.

## Security events, as their account's holder sees them.

event-registered = Account registered
event-registration-repeated = Someone tried to register your address
event-verification-resent = Confirmation link sent again
event-email-verified = Email address confirmed
event-sign-in-succeeded = Signed in
event-sign-in-failed = Failed sign-in
event-sign-in-challenged = Asked for a second factor
event-email-code-resent = Code sent again
event-signed-out = Signed out
event-session-ended = A session was ended
event-other-sessions-ended = Signed out everywhere else
event-refresh-token-reused = A copied token was used, so all sessions were ended
event-device-added = New device
event-device-trusted = Device trusted
event-device-removed = Device removed
event-device-untrusted = Device no longer trusted
event-device-renamed = Device renamed
event-device-blocked = Device blocked
event-device-unblocked = Device unblocked
event-device-bound = Device bound to the account
event-device-replaced = Device replaced by another
event-rebind-forced = Devices must be approved anew
event-tenant-rebind-forced = Re-binding forced for all accounts
event-rebind-undone = Forced re-binding undone
event-rebound = Device approved anew
event-sign-in-approved = Sign-in approved
event-sign-in-blocked = Sign-in blocked
event-password-rehashed = Password hash renewed
event-preferences-changed = Settings changed
event-locked-out = Sign-in paused after many wrong passwords
event-many-wrong-codes = Many wrong codes were entered
event-confirmation-failed = Wrong password or code while signed in
event-password-changed = Password changed
event-password-reset-requested = Password reset requested
event-password-reset = Password reset
event-authenticator-on = Authenticator app set up
event-authenticator-off = Authenticator app turned off
event-backup-code-used = Backup code used
event-backup-codes-renewed = New backup codes made
event-first-owner-created = Made the first owner
event-rescue-link-issued = Recovery link made on the server

## What stood out about a sign-in.

risk-new-device = The device is new.
risk-new-country = First sign-in from this country.
risk-new-city = First sign-in from this city.
risk-impossible-travel = Too far from the last sign-in to have travelled there.
risk-vpn = It came through a VPN or proxy.
risk-tor = It came through the Tor network.
risk-unusual-hour = The time of day is unusual.
risk-other-kind-of-device = It is a different kind of device than usual.
risk-level-low = Low risk
risk-level-medium = Medium risk
risk-level-high = High risk
challenge-risk = Every sign-in on this site is checked.
challenge-unbound-device = The device has to be approved for this account.
challenge-untrusted-device = The device is not trusted.
sign-in-signed-in = Signed in
sign-in-awaits-approval = Waiting for approval
sign-in-under-way = Under way
sign-in-blocked = Blocked
sign-in-unfinished = Not finished
