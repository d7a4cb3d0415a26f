//! From identities to a range-reduction plan.
