mod approval;
mod email_code;
mod password;
mod random_walk;
mod rules;
