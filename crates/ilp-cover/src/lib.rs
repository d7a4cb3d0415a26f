//! Picks the smallest core of identities by integer programming.
