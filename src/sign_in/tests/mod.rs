mod email_code;
mod password;
mod rules;
