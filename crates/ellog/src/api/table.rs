//! Tables of elliptic curves.

use rug::Integer;

use crate::{
    Error, Options,
    base::{budget::Budget, error::Obstacle, primes},
    elliptic::table::{Algebra, Entry, Wanted},
};

/// The elliptic curves over ℚ with good reduction outside a set of primes, or with one conductor.
///
/// Each curve comes from a solution of one of finitely many Thue–Mahler equations. The table is complete if all of
/// those are solved completely, which may be done in any order and on many machines.
///
/// ```
/// use ellog::{Options, Status, Table, solve_problem};
/// let (options, mut curves) = (Options::default(), Vec::new());
/// let table = Table::of_conductor(11, &options)?;
/// for index in 0..table.problem_count() {
///     let outcome = solve_problem(&table.problem(index), &options)?;
///     assert_eq!(outcome.status(), Status::Complete);
///     curves.extend(table.curves(index, &outcome.solutions())?);
/// }
/// assert_eq!(curves.len(), 3);
/// # Ok::<(), ellog::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Table {
    wanted: Wanted,
    algebras: Vec<Algebra>,
}

/// A curve of a [`Table`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct TableCurve {
    /// Its conductor.
    pub conductor: String,
    /// The coefficients a₁, a₂, a₃, a₄, a₆ of its reduced minimal model.
    pub coefficients: [String; 5],
}

impl Table {
    /// The curves with good reduction at every other prime. Of `options`, only the limits and the progress count.
    pub fn good_outside(primes: &[u64], options: &Options) -> Result<Self, Error> {
        Self::new(Wanted::GoodOutside(primes::checked_set(primes)?), options)
    }

    /// The curves of this conductor.
    pub fn of_conductor(conductor: u64, options: &Options) -> Result<Self, Error> {
        if conductor == 0 {
            return Err(Error::new("a conductor is a positive integer"));
        }
        Self::new(Wanted::Conductor(conductor), options)
    }

    fn new(wanted: Wanted, options: &Options) -> Result<Self, Error> {
        wanted.check_limits()?;
        let algebras = wanted.algebras(&Budget::new(options)).map_err(failure)?;
        Ok(Self { wanted, algebras })
    }

    /// How many equations there are: one for each cubic algebra.
    pub fn problem_count(&self) -> usize {
        self.algebras.len()
    }

    /// The equation with this index, for [`solve_problem`](crate::solve_problem).
    ///
    /// # Panics
    ///
    /// Unless the index is below [`problem_count`](Self::problem_count). So do the other methods that take one.
    pub fn problem(&self, index: usize) -> String {
        let monomials = ["x^3", "x^2*y", "x*y^2", "y^3"];
        let mut form = String::new();
        for (coefficient, monomial) in self.algebras[index].form.coefficients().iter().zip(monomials) {
            let sign = match (*coefficient < 0, form.is_empty()) {
                _ if *coefficient == 0 => continue,
                (true, true) => "-",
                (false, true) => "",
                (true, false) => " - ",
                (false, false) => " + ",
            };
            let size = coefficient.clone().abs();
            form += &if size == 1 { format!("{sign}{monomial}") } else { format!("{sign}{size}*{monomial}") };
        }
        let powers: Vec<String> =
            (1..).zip(self.wanted.primes()).map(|(place, prime)| format!("{prime}^e_{place}")).collect();
        // The degree is odd, so a negative value comes from the opposite pair, whose curves are the same.
        format!("{form} = {}, gcd(x, y) = 1", powers.join("*"))
    }

    /// The algebra of an equation, in words.
    pub fn algebra(&self, index: usize) -> String {
        match self.algebras[index] {
            Algebra { is_field: true, discriminant, .. } => format!("cubic field of discriminant {discriminant}"),
            Algebra { discriminant: 1, .. } => "Q x Q x Q".into(),
            Algebra { discriminant, .. } => format!("Q x quadratic field of discriminant {discriminant}"),
        }
    }

    /// The curves of the table that belong to these solutions of an equation. No curve belongs to two equations.
    pub fn curves(&self, index: usize, solutions: &[impl AsRef<[String]>]) -> Result<Vec<TableCurve>, Error> {
        // The unknowns are sorted by name, so x and y follow the exponents.
        let pair = |values: &[String]| match values {
            [.., x, y] => Some([x.parse::<Integer>().ok()?, y.parse().ok()?]),
            _ => None,
        };
        let pairs: Option<Vec<[Integer; 2]>> = solutions.iter().map(|values| pair(values.as_ref())).collect();
        let pairs = pairs.ok_or_else(|| Error::new("a solution does not end in a pair of integers"))?;
        let entries = self.wanted.curves(&self.algebras[index], &pairs, &Budget::default()).map_err(failure)?;
        let curve = |Entry { conductor, coefficients }| TableCurve {
            conductor: conductor.to_string(),
            coefficients: coefficients.map(|coefficient| coefficient.to_string()),
        };
        Ok(entries.into_iter().map(curve).collect())
    }
}

fn failure(obstacle: Obstacle) -> Error {
    Error::new(format!("the table cannot be made: {obstacle}"))
}
