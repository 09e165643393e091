//! The ways from a case to its solutions. Each gives them with a record of its proof.

pub(crate) mod families;
pub(crate) mod forms;
pub(crate) mod logarithms;
pub(crate) mod thue;
