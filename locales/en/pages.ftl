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
approve-why = Why
approve-replaces = Approving replaces { $device }, last seen at { $origin }. It will be signed out.
approve-trust = Trust that device
approve-approve = Approve
approve-block = Block
approve-about-blocking = Not you? Blocking keeps that device out, signs you out everywhere and has you choose a new password.
approve-blocked = The sign-in is blocked. Someone knows your password, so we’ve emailed you a link and a code to choose a new one.
approve-dead-lead = This sign-in has been decided already, or has expired. If it wasn’t you, someone knows your password.
approve-dead-reset = Reset your password
approved = You have approved the sign-in.
approved-title = All set
approved-lead = Go back to where you were signing in. It goes on by itself.

## /account/billing and /account/limits

billing-plan = Plan
billing-lead = Your plan, and what it includes.
billing-yours = Yours
billing-active = Active
billing-cancelled = Cancelled
billing-past-due = Past due
billing-renews = Renews
billing-ends = Ends
billing-trial-ends = Trial ends
billing-granted-until = PRO granted until
billing-try = Try PRO for { $lifetime }
billing-trial-started = Your trial has begun. It ends by itself.
billing-ask = To change your plan, contact the site’s support.
billing-to-pro = Switch to PRO
billing-to-free = Switch to FREE
billing-to-free-question = Switch from PRO to FREE?
billing-to-free-consequence = What PRO includes ends at once.
limits-title = Spending limit
limits-lead = What your usage has cost this month, and how much it may cost.
limits-spent = Spent this month
limits-forecast = Forecast for the month
limits-used = { $percent }% of your limit of { $cap }
limits-resets = The next month begins
limits-cap = Monthly limit in US dollars
limits-cap-hint = An email goes out when it is reached. Leave it empty for no limit.
limits-hard-stop = Refuse usage that would pass the limit

## /account/privacy

privacy-title = Privacy
privacy-lead = See what is stored about you, or have it deleted.
privacy-data = Your data
privacy-data-about = Profile, devices, sign-ins, usage and events, as a JSON file.
privacy-download = Download data
privacy-change = Change address
privacy-new-address = New email address
privacy-address-question = Change your email address
privacy-address-consequence = We’ll send a link to the new address. Nothing changes until you open it.
privacy-address-answer = Send link
privacy-confirm-lead = Your account will use { $email } from now on.
privacy-address-changed = Your email address has been changed.
privacy-deletion = Deletion
privacy-delete = Delete account
privacy-delete-question = Delete the account for { $email }?
privacy-delete-about = You are signed out at once. For { $lifetime } a link by email brings the account back; then your data is gone for good.
privacy-deletion-scheduled = Your account will be deleted on { $date }. We’ve emailed you a link in case you change your mind.
privacy-cookies = These pages set only the cookies that signing in needs, and track nothing.
keep-title = Keep your account?
keep-lead = The account for { $email } is about to be deleted.
keep-submit = Keep my account
keep-done = Your account won’t be deleted.

## /invite

invite-title = Welcome to { $site }
invite-lead = Choose a password for { $email }.

## Admin pages: frame and lists

admin-navigation = Administration
admin-menu = Menu
admin-dashboard = Dashboard
admin-users = Accounts
admin-invitations = Invitations
admin-sign-ins = Sign-ins
admin-audit = Audit log
admin-plans = Plans
admin-sites = Sites
admin-policy = Policy
admin-import = Import
admin-tenants = Customers
admin-switch = Switch
admin-own-account = Your account
admin-the-agency = the agency
admin-erased = Anonymised account
edited-created = Created
edited-updated = Last changed
list-account = Account
list-actions = Actions
list-any = Any
list-filter = Filter
list-first = Back to the start
list-next = Next page
list-no-match = Nothing matches. Try fewer filters.

## Dashboard

dashboard-lead = The last 14 days, and what needs attention. Days are UTC.
dashboard-stale-places = The GeoIP database is over 30 days old, so places may be wrong. Whoever runs the server should update it.
chart-sign-ins = Sign-ins
chart-succeeded = succeeded
chart-failed = failed
chart-risky = Risky sign-ins
chart-medium = medium risk
chart-high = high risk
tile-online = { $count } online
tile-approvals = Waiting for approval
tile-locked = Locked accounts
tile-locked-out = { $count } paused in 24 hours
tile-mail = Mail in the queue
tile-mail-failed = { $count } failed
checklist-title = Getting started
checklist-done = (done)
checklist-mail = Set SMTP_HOST on the server, so that mail reaches people
checklist-places = Set MAXMIND_URL on the server, so that sign-ins have a place
checklist-look = Give the sign-in page a logo and colour
checklist-customer = Add your first customer
checklist-colleague = Invite a second admin, in case one gets locked out
checklist-accounts = Bring in the first accounts

## Accounts

users-lead = Everyone who can sign in here, newest first.
users-search = Address or name
users-empty = No accounts yet. People can register, be invited or be imported.
user-state = Status
user-role = Role
user-roles = Roles
user-plain = User
user-id = ID
user-last-sign-in = Last sign-in
user-never = Never
user-no-name = No name given
user-no-devices = This account has no devices.
user-licence-ended = Licence ended
user-must-reset = Must reset password
user-must-rebind = Due at the next sign-in
user-deleted-on = To be deleted
user-closed-anonymised = This account has been anonymised. It is kept so that the audit log stays whole.
user-closed-own = This is your own account. Another admin has to change it.
user-closed-outranks = This account has rights that you can’t grant, so you can’t change it.
user-email-hint = The old address is told of a change.
user-session-length = Session length
user-session-length-hint = Like 8h or 14d. Empty follows the policy.
user-licence = Licence
user-licence-about = After its last day (UTC) the account is signed out. Empty means no end.
user-licence-last-day = Last day
user-roles-about = Whoever holds any of these must use an authenticator app.
user-permissions = Single permissions
user-override-hint = On, off or a number. Empty follows the plan.
user-spent = Spent this month: { $amount }.
act-question = { $action }: { $email }?
act-answer = { $action } now
act-reason = Reason (optional, for the audit log)
act-lock = Lock
act-lock-consequence = All sessions end, and nobody can sign in until an admin unlocks it. The user gets an email.
act-locked = The account is locked.
act-unlock = Unlock
act-unlock-consequence = This lifts an admin’s lock, and any wait after wrong passwords or codes.
act-unlocked = The account is unlocked.
act-deactivate = Deactivate
act-deactivate-consequence = All sessions end. Its data stays, and you can activate it again.
act-deactivated = The account is deactivated.
act-activate = Activate
act-activate-consequence = This undoes a deactivation, or a deletion that the user asked for.
act-activated = The account has been activated.
act-reset = Reset authenticator
act-reset-consequence = Its authenticator app and backup codes stop working, and all sessions end. Make sure that it really is the user who asks.
act-was-reset = The authenticator has been reset.
act-sign-out = End all sessions
act-sign-out-consequence = The user is signed out everywhere, gets an email, and can sign in again.
act-signed-out = Sessions ended: { $count }.
act-anonymise = Anonymise
act-anonymise-consequence = Address, name, devices and places are erased for good. This can’t be undone. A reason that names the person is not kept.
act-anonymised = The account has been anonymised.

## Invitations

invitations-lead = An invitation is valid for { $lifetime }, also where registration is closed.
invitations-empty = No invitations yet.
invitation-new = Invite someone
invitation-send = Send invitation
invitation-sent = The invitation is on its way to { $email }.
invitation-expires = Valid until
invitation-open = Open
invitation-expired = Expired
invitation-accepted = Accepted
invitation-revoked = Revoked
invitation-resend = Send again
invitation-revoke = Revoke
invitation-revoke-question = Revoke the invitation to { $email }?
invitation-revoke-consequence = Its link stops working. You can invite the address again.
invitation-was-revoked = The invitation has been revoked.

## Sign-ins, devices and the audit log

watched-lead = Sign-ins that looked unusual, and those that wait for a decision.
watched-sign-in = Sign-in
watched-empty = There are none right now.
watched-approve-consequence = Whoever gave the password gets in. Make sure that it really is the user.
watched-block-consequence = The device is blocked, all sessions end, and the user has to reset the password.
watched-decided = The sign-in has been decided.
online-title = Online
online-lead = Who has been here in the last 10 minutes, and which devices are kept out.
online-empty = Nobody is online.
blocked-empty = No device is blocked.
device-block-consequence = It is signed out, and can’t sign in to this account until an admin unblocks it.
device-unblock = Unblock
device-unblock-consequence = It can sign in again, like any device that is not trusted.
rebinding-title = Re-binding
rebinding-about = Signs every account out, and has each approve its device anew. It skips you, and accounts that are not active or whose licence has ended.
rebinding-progress = { $done } of { $all } have re-bound.
rebinding-dry-run = Dry run
rebinding-force = Force re-binding
rebinding-question = Force re-binding for all of { $tenant }?
rebinding-consequence = Sessions end and devices are forgotten at once. The next sign-in needs an approval by email.
rebinding-would = Dry run: { $marked } would be marked and { $skipped } skipped. Nothing has changed.
rebinding-report = { $marked } marked, { $skipped } skipped, { $failed } failed.
rebinding-undo = Undo re-binding
rebinding-undone = Accounts that have their old devices back: { $count }.
audit-lead = Everything that happened here, kept for { $lifetime }.
audit-event = Event
audit-origin = From
audit-by-admin = By admin
audit-by = by { $admin }
audit-risk = risk { $score }
audit-from = First day
audit-to = Last day
audit-download = Download as CSV

## Customers and sites

tenants-lead = Each has its own accounts, policy and look. Choose one to work on it.
tenant-one = Customer
tenant-agency = Agency
tenant-new = New customer
tenant-new-lead = This is all that a branded sign-in page takes.
tenant-admin = First admin (optional)
tenant-admin-hint = This address gets an invitation.
tenant-create = Create customer
tenant-created = { $name } is ready. Its sign-in page is { $url }
tenant-name-about = Only admins see this name.
sites-lead = The places where people sign in. They share their accounts.
site-one = Site
site-add = Add a site
site-look = Look
site-accent = Colour
site-logo = Logo (optional)
site-logo-hint = PNG, JPEG, WebP, GIF or SVG, up to 1 MiB.
site-remove-logo = Remove the logo
site-preview = Preview of the sign-in page
site-addresses = Addresses
site-from-settings = For this site they come from APP_URL, ALLOWED_ORIGINS and COOKIE_DOMAIN on the server.
site-url = Web address
site-url-hint = Like https://login.example.com. Point that name at this server.
site-cookie-domain = Cookie domain (optional)
site-cookie-domain-hint = A proxy can guard apps under this domain.
site-return-urls = Return URLs
site-return-urls-hint = Where users may be sent after signing in. One on each line.
site-origins = Allowed origins
site-origins-hint = Whose scripts may call the API. One on each line.
site-sender = Sender of mail
site-sender-about = Empty uses the server’s. The mail server must be allowed to send for this address.
site-captcha = Captcha
site-captcha-about = This site’s own keys for Cloudflare Turnstile. A stored secret is never shown; leave the field empty to keep it.
site-captcha-key = Site key
site-captcha-secret = Secret key
keys-title = API keys
keys-about = With one, the site’s backend reports usage and sets plans.
key-name = What it is for
key-create = Create key
key-created = Copy the key now. It won’t be shown again.
key-revoke = Revoke
key-revoke-consequence = Whatever uses this key is refused from now on.
key-revoked = The key has been revoked.

## Policy and plans

policy-lead = The rules for all of this customer’s sites. An empty field goes back to the default.
policy-changed = { $count } changed
policy-default = Default: { $value }
policy-open = Anyone
policy-invitation-only = Only those who are invited
policy-accounts = Accounts and plans
policy-accounts-about = What users can do by themselves.
policy-binding = Device binding
policy-binding-about = Stops one licence from being shared.
policy-risk = Risk
policy-risk-about = A sign-in’s points are added up.
policy-lifetimes = Lifetimes
policy-lifetimes-about = Written like 30s, 5m, 24h or 7d.
policy-guessing = Guessing
policy-guessing-about = After the last wait in the list, one more wrong password locks until a reset.
policy-limits = Rate limits
policy-limits-about = 5/1m, 10/15m means at most 5 a minute and 10 in 15 minutes. Write off for no limit.
plans-lead = What FREE and PRO include. Apps read the result for each account from the API.
plans-empty = The plans include nothing yet. Add something that your app checks for, such as export or ai_calls_per_day.
entitlement-one = Entitlement
entitlement-add = Add entitlement
entitlement-about = Give each plan on, off or a whole number.
entitlement-edit = Edit
entitlement-remove-consequence = No account has it any longer, whatever its plan.

## Import

import-lead = Bring accounts from another system, with their passwords. No mail is sent.
import-choose = Choose a file
import-columns = It needs a column email, and may have name, password_hash, email_verified, language, role, plan, valid_until, active and totp_secret. The column names of WordPress and Django are understood too.
import-file = File
import-file-hint = CSV, JSON or JSON Lines, up to 20 MiB.
import-preview = Preview
import-is-preview = This is a preview. Nothing has been imported yet.
import-is-done = The import is done.
import-to-import = To be imported
import-imported = Imported
import-existing = Already here
import-refused = Refused rows
import-refused-about = Mend them and import the file again. That adds only what is missing.
import-more = And { $count } more.
import-ignored = Columns that are not read: { $columns }.
import-first = First accounts
import-nothing = The file holds no new account.
import-start = { $count ->
        [one] Import 1 account
       *[other] Import { $count } accounts
    }
import-another = Choose another file
import-running = Importing. You can leave this page meanwhile.
import-stalled = The import has stopped midway. Going on adds what is missing.

## Contact

contact-title = Contact us
contact-lead = We’ll answer by email.
contact-name = Name
contact-message = Message
contact-consent = { $site } may send me news by email. I can withdraw this at any time.
contact-submit = Send message
contact-sent-title = Message sent
contact-another = Write another message
consent-ask-title = Confirm your consent
consent-ask = May { $site } send news to { $email }?
consent-confirm = Yes, I agree
consent-given-title = Consent confirmed
consent-given = { $site } may send news to { $email }. Keep the link to this page: you can withdraw here at any time.
consent-withdraw = Withdraw consent
consent-withdrawn-title = Consent withdrawn
consent-withdrawn = { $site } may no longer send news to { $email }.
consent-expired-title = This link has expired
consent-expired = No consent is in force. Use the contact form to get a new link.
admin-inbox = Inbox
inbox-lead = Messages and consents from the contact form.
inbox-messages = Messages
inbox-consents = Consents
inbox-address = Contact address
inbox-address-about = Each new message is also mailed here. Leave it empty to have it go to the first admin.
inbox-empty = No messages yet. The form is at { $url }
inbox-no-consents = Nobody has ticked the consent box yet.
inbox-received = Received
inbox-since = Since
inbox-pending = Not yet confirmed
inbox-confirmed = Confirmed
inbox-cancelled = Withdrawn
inbox-delete = Delete
inbox-delete-question = Delete the message from { $name }?
inbox-delete-consequence = It cannot be brought back.
inbox-deleted = The message is deleted.

## Mail

admin-mail = Outgoing mail
queue-lead = The mail of the last 30 days, and why some has not gone out.
queue-recipient = Recipient
queue-asked-at = Queued
queue-empty = No mail matches.
queue-retry = Try again
queue-retrying = The mail is being tried again.
admin-templates = Mail templates
templates-lead = A site inherits from its customer, and a customer from what is set for all.
templates-mail = Mail
templates-wording = Wording
templates-template = Template
templates-all-customers = All customers
templates-tenant = Customer: { $name }
templates-site = Site: { $name }
templates-from-here = Changed here
templates-from-built-in = Built in
templates-from-system = Set for all customers
templates-from-tenant = Set for the customer
template-lead = Only what you change is stored at this level. The rest stays inherited.
template-wording-about = Empty a field to inherit it again.
template-format = Format
template-source = Source
template-new-key = Add a key
template-key-name = Name of the key
template-key-name-hint = With “note”, it becomes { $prefix }note.
template-values = Values on offer
template-history = History
template-no-history = Nothing has been saved at this level yet.
template-versions = Version
template-version = Version { $number }
template-saved-at = Saved
template-all-inherited = Nothing
template-restore = Restore
template-was-restored = That version is in force again.
template-reset = Reset to inherited
template-reset-question = Inherit this template and its wording again?
template-reset-consequence = Your changes stay in the history.
template-reset-answer = Yes, reset
template-was-reset = Everything is inherited again.
preview-title = Preview: { $language }
preview-update = Update
preview-send = Send me a test
preview-sent = A test in each language is on its way to { $email }.
preview-subject = Subject: { $subject }
