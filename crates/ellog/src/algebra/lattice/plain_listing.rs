//! Listing an ellipsoid in exact rational arithmetic. It shares nothing with the fast listing.

use rug::{Integer, Rational};

use super::Ellipsoid;
use crate::base::{budget::Budget, error::Obstacle};

type Visit<'a> = &'a mut dyn FnMut(&[Integer]) -> Result<(), Obstacle>;

impl Ellipsoid {
    /// Visits exactly the points of the ellipsoid.
    pub fn list_plainly(&self, budget: &Budget, visit: Visit) -> Result<(), Obstacle> {
        let size = self.gram.len();
        let offset = self.offset.clone().unwrap_or_else(|| vec![Integer::new(); size]);
        // Completing squares leaves dᵢ on the diagonal, μⱼᵢ below it, and the centre in the last row.
        let mut rows: Vec<Vec<Rational>> =
            self.gram.iter().chain([&offset]).map(|row| row.iter().map(Rational::from).collect()).collect();
        for i in 0..size {
            budget.check()?;
            let column: Vec<Rational> = rows[i..].iter().map(|row| row[i].clone()).collect();
            if column[0] <= 0 {
                return Err(Obstacle::fault("a lattice basis is not independent"));
            }
            for row in &mut rows[i + 1..] {
                row[i] /= &column[0];
                let multiplier = row[i].clone();
                row[i + 1..]
                    .iter_mut()
                    .zip(&column[1..])
                    .for_each(|(entry, other)| *entry -= multiplier.clone() * other);
            }
        }
        self.choose(&rows, &mut vec![Integer::new(); size], size, &Rational::from(&self.bound), budget, visit)
    }

    fn choose(
        &self,
        rows: &[Vec<Rational>],
        point: &mut [Integer],
        free: usize,
        room: &Rational,
        budget: &Budget,
        visit: Visit,
    ) -> Result<(), Obstacle> {
        budget.check()?;
        let Some(i) = free.checked_sub(1) else { return visit(point) };
        let size = point.len();
        let centre = (free..size).fold(rows[size][i].clone(), |sum, j| sum + rows[j][i].clone() * &point[j]);
        let reach = (room.clone() / &rows[i][i]).floor().into_numer_denom().0.sqrt() + 1u32;
        let middle = (-centre.clone()).floor().into_numer_denom().0;
        let leading = self.offset.is_none() && point[free..].iter().all(|x| *x == 0);
        let mut x = if leading { Integer::new() } else { middle.clone() - &reach };
        while x <= middle.clone() + &reach {
            let left = room.clone() - (centre.clone() + &x).square() * &rows[i][i];
            if left >= 0 {
                point[i] = x.clone();
                self.choose(rows, point, i, &left, budget, visit)?;
            }
            x += 1;
        }
        Ok(())
    }
}
