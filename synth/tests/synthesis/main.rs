//! The synthesizer through its public interface, on small schemas of its own.

mod baseline;
mod brute_force;
mod interface;
mod optimality;
mod world;
