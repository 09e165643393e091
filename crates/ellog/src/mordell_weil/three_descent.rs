use crate::{
    budget::Budget,
    curve::{Curve, Point},
    error::Obstacle,
};
use std::time::Duration;
pub(super) const TIME: Duration = Duration::from_millis(20);
pub(super) fn descend(_: &Curve, _: &Budget) -> Result<Option<(u32, Vec<Point>)>, Obstacle> {
    Ok(None)
}
