mod anonymity;
mod factors;
mod lives;
mod simulation;
