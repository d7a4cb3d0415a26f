//! From a function to proved candidate identities.
