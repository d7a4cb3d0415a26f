//! Finds, proves and applies the range-reduction identities of a real function.
