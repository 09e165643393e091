//! The 2-Selmer group: PARI's descent, its classes as quartics, and a proof of it that needs no GRH.

mod class;
mod covering;
mod descent;
mod listing;
mod local;
mod region;
#[cfg(test)]
mod tests;

pub(crate) use class::{Algebra, Class, Subgroup};
pub(crate) use covering::{Covering, has_classes_of};
pub(crate) use descent::{Descent, Prediction};
#[cfg(test)]
pub(crate) use listing::seminvariants;
pub(crate) use listing::{is_whole, root_size, sifting_time};
