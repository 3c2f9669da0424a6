## On many pages

back-to-sign-in = Back to sign-in
cancel = Cancel
form-offline = We couldn’t reach the server. Check your connection and try again.
local-mailbox-hint = No mail server is set up, so mail goes to the local mailbox. Its link was printed when Pforte started.
save = Save changes
saved = Your changes have been saved.
sign-in = Sign in
sign-out = Sign out
signed-out = You have been signed out.
skip-to-content = Skip to content
title-with-error = Error: { $title }
to-account = Go to your account

## Fields

field-email = Email address
field-name = Name (optional)
field-new-password = New password
field-password = Password
field-password-hide = Hide
field-password-hint = At least 10 characters. A few unrelated words work well.
field-password-show = Show

## /login

login-title = Sign in
login-lead = Welcome back.
login-no-account = New here?
login-register = Create an account
login-remember = Stay signed in

## /register

register-title = Create your account
register-lead = We’ll email you a link to confirm your address.
register-have-account = Already have an account?
register-submit = Create account

## /verify-email

verify-check-title = Check your inbox
verify-ask-again = To finish registering, open the link that we emailed you.
verify-sent-to = We’ve sent an email to { $email }.
verify-resent-to = If { $email } is waiting to be confirmed, a new link is on its way.
verify-nothing-arrived = Nothing arrived?
verify-nothing-arrived-advice = Give it a minute and look in your spam folder, or ask for a new link.
verify-resend = Send a new link
verify-title = Confirm your email
verify-lead = One last step: confirm that { $email } is your address.
verify-lead-elsewhere = You registered in another browser. To confirm { $email }, enter the password that you chose there.
verify-lead-new-password = Choose the password for { $email }. It replaces the one chosen when registering.
verify-set-new-password = Set a new password instead
verify-submit = Confirm email
verify-done = Your email address is confirmed. Welcome!
verify-dead-title = This link is no longer valid
verify-dead-lead = It has expired or has already been used. If your address is confirmed, there is nothing more to do.
verify-need-new-link = Not confirmed yet?

## /2fa/verify

code-title = Enter your code
code-lead = To make sure it’s you, we’ve sent a code to { $email }. It is valid for { $lifetime }.
code-label = 6-digit code
code-tries-left = { $count ->
        [one] You have 1 try left.
       *[other] You have { $count } tries left.
    }
code-trust = Trust this device
code-submit = Continue
code-resend = Resend code
code-resent = We’ve sent another code. You can use whichever arrives first.
attempt-over-title = Let’s start again
attempt-over-lead = Sign in again to start over. Each step is good for only a few minutes and a few tries.
attempt-over-again = Sign in again

## /account

account-navigation = Your account
account-title = Account
account-lead = Your details, and where you are signed in.
account-profile = Profile
account-since = Registered
account-language = Language
account-language-hint = For these pages and our emails.
account-licence-end = Licence ends
account-review-devices = Review your devices
account-signed-in-on = { $count ->
        [one] You are signed in on this device only.
       *[other] You are signed in on { $count } devices.
    }

## /account/devices

devices-title = Devices
devices-lead = Where you have signed in. Remove any device that you don’t recognise or no longer use.
devices-about-trust = A trusted device needs no emailed code unless a sign-in looks unusual. It stays trusted for { $lifetime } after its last session ends.
device-current = This device
device-trusted = Trusted
device-signed-in = Signed in
device-signed-out = Signed out
device-last-seen = Last seen
device-bound = Bound
device-blocked = Blocked
device-blocked-by-admin = Blocked by an admin
devices-about-binding = { $count ->
        [one] Your account can be used on one device. Approving another one replaces it.
       *[other] Your account can be used on { $count } devices. Approving a further one replaces the one used longest ago.
    }
device-sessions = { $count ->
        [one] 1 session
       *[other] { $count } sessions
    }
device-name = Name
device-rename = Rename
device-rename-named = Rename { $device }
device-rename-consequence = Leave it empty to show the browser and system again.
device-trust = Trust
device-trust-named = Trust { $device }
device-untrust = Stop trusting
device-untrust-named = Stop trusting { $device }
device-remove-consequence-blocked = It was last seen at { $origin }. Removing it lifts the block.
device-remove = Remove
device-remove-named = Remove { $device }
device-remove-question = Remove { $device }?
device-remove-consequence = It was last seen at { $origin }. It will be signed out at once, and will need a code to sign in again.
device-remove-consequence-current = This is the device you are using. You will be signed out, and will need a code to sign in again.
device-remove-answer = Remove device
device-removed = The device has been removed and signed out.

## /mailbox

mailbox-title = Local mailbox
mailbox-lead = No mail server is set up, so every email ends up here. Set SMTP_HOST to send real mail.
mailbox-refresh = Check for new mail
mailbox-empty = No mail yet. Register an account, and its confirmation link will appear here.
mailbox-text-part = Text version

## Not found, and errors

not-found-title = Page not found
not-found-lead = There is nothing at this address. If it came from an email, check that the link is complete.
problem-title = That didn’t work
problem-title-ours = Sorry, there is a problem
problem-start = Go to the start page
problem-reference = Reference for support: { $id }

## Sessions

session-title = Session
session-since = Since
sessions-end-others = Sign out everywhere else
sessions-end-others-question = { $count ->
        [one] End your other session?
       *[other] End your { $count } other sessions?
    }
sessions-end-others-consequence = You stay signed in here. Your other devices stay on the list, and keep their trust.
sessions-end-others-answer = Sign them out
sessions-others-ended = You have been signed out everywhere else.

## /docs/api

api-title = API reference
api-lead = Every route that other programs can call, as this version serves it.

## Captcha and copying

captcha-needs-scripts = This form has a captcha, which needs JavaScript. Please turn it on and reload the page.
copied = Copied

## /forgot-password and /reset-password

login-forgot = Forgot password?
forgot-title = Forgot your password?
forgot-lead = Enter your address, and we’ll email you a way to choose a new one.
forgot-submit = Send email
reset-title = Choose a new password
reset-lead = It is for { $email }. You will be signed out on all devices.
reset-lead-code = Open the link in the email, or enter its code here.
reset-submit = Set password
reset-ask-again = Ask for a new email

## /setup and /recover

owner-title = Set up the first owner
owner-lead = This account will have every right in this installation. Next, you’ll connect an authenticator app.
rescue-title = Recover your account
rescue-lead = Choose a new password for { $email }. Next, you’ll connect a new authenticator app.

## The authenticator at sign-in

totp-lead = Open your authenticator app, and enter the code for { $email }.
totp-label = Code from your app
totp-use-backup = Use a backup code
backup-title = Use a backup code
backup-lead = Enter one of the codes that you saved. Afterwards, you’ll set up your authenticator app again.
backup-label = Backup code
backup-use-app = Use your app

## /2fa/setup and the backup codes

setup-title = Set up an authenticator
setup-lead = Every sign-in will then need a code from an app on your phone.
setup-lead-required = Your account has admin rights, so it needs an authenticator app.
setup-lead-replacing = This replaces your old authenticator and its backup codes.
setup-scan = 1. Scan this with the app
setup-qr = QR code that holds the key below
setup-or-type = Or enter this key in it:
setup-copy-key = Copy key
setup-open-app = Open in app
setup-code = 2. Enter the code that it shows
setup-submit = Turn on
codes-title = Save your backup codes
codes-lead = If you lose your phone, one of these gets you back in. Each works once, and you won’t see them again.
codes-copy = Copy
codes-download = Download
codes-saved = I’ve saved them

## Before a sensitive change

confirm-title = Confirm that it’s you
confirm-lead = Enter the password for { $email } to go on.
turn-off-title = Turn off your authenticator?
turn-off-lead = Signing in will no longer need a code from your app, and your backup codes will stop working.
turn-off-lead-required = Your account has admin rights, so you’ll set up another one straight away.
turn-off-submit = Turn off authenticator
turn-off-done = Your authenticator app has been turned off.
new-codes-title = Make new backup codes
new-codes-lead = The ones that you have now will stop working.
new-codes-submit = Make new codes

## /account/security

security-title = Security
security-lead = How you prove that it’s you, and what has happened lately.
factor-on = On
factor-off = Off
factor-set-up = Set up
factor-turn-on = Turn on
factor-turn-off = Turn off
factor-unlock = Change
factor-app = Authenticator app
factor-app-about = A code from your phone at every sign-in.
factor-backup = Backup codes
factor-backup-left = For when you lose your phone. { $count } left.
factor-backup-renew = New codes
factor-email = Email codes
factor-email-about = A code by email when you sign in on a new device.
factor-email-unused = Not asked for while you have an authenticator app.
factor-email-turn-off = Turn off email codes
factor-email-question = Turn off email codes?
factor-email-consequence = Without an authenticator app, anyone who has your password could then sign in from any device.
factor-email-answer = Turn them off
password-current = Current password
password-change = Change password
password-change-consequence = This signs you out everywhere else.
password-changed = Your password has been changed, and your other devices have been signed out.
sessions-title = Sessions
session-current = This one
session-end = End
session-end-named = End the session on { $device }
session-end-question = End the session on { $device }?
session-end-consequence = It was last seen at { $origin }, and will be signed out at once.
session-end-answer = End session
session-ended = The session has been ended.
events-title = Recent activity

## Risk and approval

sign-ins-title = Recent sign-ins
asked-for-approval = Approval was asked for.
asked-for-code = A code was asked for.
risk-badge = { $level } · { $score } points
waiting-title = Approve this sign-in
waiting-why-risk = This sign-in looks unusual.
waiting-why-binding = This device has to be approved for your account, and may replace another.
waiting-lead = We’ve sent a link to { $email }. Open it on any device within { $lifetime }.
waiting-status = Waiting for your approval. This page goes on by itself.
waiting-resend = Send the link again
waiting-resent = We’ve sent you another link.
approve-title = Is this you?
approve-lead = Someone gave the password for { $email } and is waiting to be let in.
approve-device = Device
approve-place = Place
approve-time = Time
approve-why = Why we ask
approve-replaces = Approving replaces { $device }, last seen at { $origin }. It will be signed out.
approve-approve = Approve
approve-block = Block
approve-about-blocking = Not you? Blocking keeps that device out, signs you out everywhere and has you choose a new password.
approve-blocked = The sign-in is blocked. Someone knows your password, so we’ve emailed you a link and a code to choose a new one.
approve-dead-lead = This sign-in has been decided already, or has expired. If it wasn’t you, someone knows your password.
approve-dead-reset = Reset your password
approved = You have approved the sign-in.
approved-title = All set
approved-lead = Go back to where you were signing in. It goes on by itself.
