//! An elliptic curve over ℚ: its L-series, its descents and its Mordell–Weil group.

pub(crate) mod curve;
pub(crate) mod four_descent;
pub(crate) mod l_series;
pub(crate) mod mordell_weil;
pub(crate) mod selmer;
pub(crate) mod table;
