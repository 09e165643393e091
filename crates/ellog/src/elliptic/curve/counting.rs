//! Counting points modulo many primes at once, by baby steps and giant steps on x alone (Shanks).
//!
//! Neighbouring primes need the same steps, so each has a lane of a vector register.

use super::{
    Curve,
    lanes::{self, Field, LANES, Lanes},
};

/// Smaller primes too often leave the count open.
const LEAST_PRIME: u32 = 1 << 12;
/// The points with the smallest x are often rational, and then may have small order modulo every prime.
const FIRST_ABSCISSA: u64 = 1001;

/// X/Z on y² = x³ + Ax + B, in each lane.
#[derive(Clone, Copy)]
struct Abscissa {
    x: Lanes,
    z: Lanes,
}

struct Curves {
    field: Field,
    a: Lanes,
    four_b: Lanes,
}

impl Curves {
    /// x(P + Q) from x(P − Q), by x(P + Q) + x(P − Q) = (2(x₁ + x₂)(x₁x₂ + A) + 4B)/(x₁ − x₂)². It holds unless P = Q.
    #[inline(always)]
    fn add(&self, first: &Abscissa, second: &Abscissa, difference: &Abscissa) -> Abscissa {
        let field = &self.field;
        let (xx, zz) = (field.times(&first.x, &second.x), field.times(&first.z, &second.z));
        let (xz, zx) = (field.times(&first.x, &second.z), field.times(&first.z, &second.x));
        let (sum, gap) = (field.plus(&xz, &zx), field.minus(&xz, &zx));
        let product = field.times(&field.plus(&sum, &sum), &field.plus(&xx, &field.times(&self.a, &zz)));
        let above = field.plus(&product, &field.times(&self.four_b, &field.times(&zz, &zz)));
        let below = field.times(&gap, &gap);
        let x = field.minus(&field.times(&above, &difference.z), &field.times(&below, &difference.x));
        Abscissa { x, z: field.times(&below, &difference.z) }
    }

    /// x(2P) = ((x² − A)² − 8Bx)/4(x³ + Ax + B).
    #[inline(always)]
    fn double(&self, point: &Abscissa) -> Abscissa {
        let field = &self.field;
        let (xx, zz, xz) =
            (field.times(&point.x, &point.x), field.times(&point.z, &point.z), field.times(&point.x, &point.z));
        let (a_zz, b_zz, twice_xz) = (field.times(&self.a, &zz), field.times(&self.four_b, &zz), field.plus(&xz, &xz));
        let (gap, cubic) = (field.minus(&xx, &a_zz), field.times(&twice_xz, &field.plus(&xx, &a_zz)));
        let x = field.minus(&field.times(&gap, &gap), &field.times(&b_zz, &twice_xz));
        Abscissa { x, z: field.plus(&field.plus(&cubic, &cubic), &field.times(&b_zz, &zz)) }
    }

    /// nP and (n + 1)P for the n of each lane, by Montgomery's ladder. P must not be the origin.
    #[inline(always)]
    fn ladder(&self, point: &Abscissa, multipliers: &Lanes) -> [Abscissa; 2] {
        let [mut low, mut high] = [Abscissa { x: self.field.one, z: [0; LANES] }, *point];
        let choose = |bits: &Lanes, set: &Abscissa, clear: &Abscissa| Abscissa {
            x: lanes::select(bits, &set.x, &clear.x),
            z: lanes::select(bits, &set.z, &clear.z),
        };
        for place in (0..u64::BITS - multipliers.iter().fold(0, |all, n| all | n).leading_zeros()).rev() {
            let bits = multipliers.map(|n| n >> place & 1);
            let (sum, double) = (self.add(&low, &high, point), self.double(&choose(&bits, &high, &low)));
            [low, high] = [choose(&bits, &sum, &double), choose(&bits, &double, &sum)];
        }
        [low, high]
    }

    /// The affine x of the points, by one inversion. In a lane where one of them is the origin, all are 0.
    #[inline(always)]
    fn affine(&self, points: &[Abscissa]) -> (Vec<Lanes>, Lanes) {
        let (field, mut values, mut product) = (&self.field, Vec::with_capacity(points.len()), self.field.one);
        for point in points {
            values.push(field.times(&point.x, &product));
            product = field.times(&product, &point.z);
        }
        let mut inverse = field.inverse(&product);
        for (value, point) in values.iter_mut().zip(points).rev() {
            *value = field.times(value, &inverse);
            inverse = field.times(&inverse, &point.z);
        }
        (values, product)
    }
}

/// One lane's curve and a point on it: [p, A, B, x], with x³ + Ax + B a nonzero square.
type Task = [u64; 4];

/// The number of points in each lane, where one point decides it. `torsion` must divide each number.
///
/// Let Q = `torsion`·P. The number is `torsion`·k for a k in Hasse's interval with kQ = O. With the m baby steps iQ and
/// s = 2m + 1, k = js ± i for a giant step j with x(jsQ) = x(iQ), unless jsQ = O. If the baby steps are distinct, no step
/// is the origin, and exactly one giant step meets a baby step, then k is one of two numbers.
///
/// Just one of them kills Q. Otherwise 2iQ = O. The baby steps show that Q has order at least 2m, so it would be 2m, and
/// then every giant step would meet a baby step.
#[inline(always)]
pub(super) fn count(tasks: &[Task; LANES], torsion: u64) -> [Option<u64>; LANES] {
    let column = |index: usize| tasks.map(|task| task[index]);
    let field = Field::new(column(0));
    let [a, four_b, x] = [column(1), tasks.map(|[p, _, b, _]| 4 * b % p), column(3)].map(|values| field.embed(&values));
    let (start, curves) = (Abscissa { x, z: field.one }, Curves { field, a, four_b });
    let [point, _] = curves.ladder(&start, &[torsion; LANES]);
    let half_width = (2 * (column(0).into_iter().max().unwrap_or(0).isqrt() + 1)).div_ceil(torsion);
    let (baby_count, least) =
        (half_width.isqrt().max(2), column(0).map(|p| ((p + 1) / torsion).saturating_sub(half_width)));
    let stride = 2 * baby_count + 1;
    let first_giants = least.map(|least| least / stride);
    let giant_count = (2 * half_width + 1).div_ceil(stride) + 2;

    let mut steps = vec![point, curves.double(&point)];
    for index in 2..baby_count as usize {
        steps.push(curves.add(&steps[index - 1], &point, &steps[index - 2]));
    }
    let [giant, _] = curves.ladder(&point, &[stride; LANES]);
    steps.extend(curves.ladder(&giant, &first_giants));
    for index in steps.len()..(baby_count + giant_count) as usize {
        steps.push(curves.add(&steps[index - 1], &giant, &steps[index - 2]));
    }
    steps.push(giant);
    let (values, product) = curves.affine(&steps);
    let (babies, giants) = values[..values.len() - 1].split_at(baby_count as usize);

    // The table is sparse, since a slot that is taken costs a mispredicted branch.
    let mut table = vec![0; (16 * babies.len()).next_power_of_two()];
    let meetings: [_; LANES] =
        std::array::from_fn(|lane| only_meeting(babies, giants, lane, &mut table).filter(|_| product[lane] != 0));
    let candidate = |lane: usize, sign: i64| {
        meetings[lane].map(|[i, j]| ((first_giants[lane] + j) * stride).wrapping_add_signed(sign * i as i64))
    };
    let [above, _] = curves.ladder(&point, &std::array::from_fn(|lane| candidate(lane, 1).unwrap_or(0)));
    std::array::from_fn(|lane| candidate(lane, if above.z[lane] == 0 { 1 } else { -1 }).map(|k| k * torsion))
}

/// The [i, j] of the one giant step that meets a baby step in a lane. `None` also if two baby steps meet.
#[inline(always)]
fn only_meeting(babies: &[Lanes], giants: &[Lanes], lane: usize, table: &mut [u16]) -> Option<[u64; 2]> {
    table.fill(0);
    let mask = table.len() - 1;
    // The slot that holds the number of the baby step with this x, or the empty one where it would be.
    let slot = |table: &[u16], x: u64| {
        let mut slot = x as usize & mask;
        while table[slot] != 0 && babies[usize::from(table[slot]) - 1][lane] != x {
            slot = (slot + 1) & mask;
        }
        slot
    };
    for (number, baby) in (1..).zip(babies) {
        let slot = slot(table, baby[lane]);
        if std::mem::replace(&mut table[slot], number) != 0 {
            return None;
        }
    }
    let mut meetings =
        (0..).zip(giants).map(|(j, giant)| [table[slot(table, giant[lane])].into(), j]).filter(|&[i, _]| i != 0);
    meetings.next().filter(|_| meetings.next().is_none())
}

impl Curve {
    /// a_p for each prime, where the steps decide it. `torsion` must be the order of a group of rational points.
    ///
    /// Each `attempt` uses another point.
    pub(super) fn traces_by_steps(&self, primes: &[u32], torsion: u32, attempt: u64) -> Vec<Option<i64>> {
        let (a, b) = (self.c4.clone() * -27i32, self.c6.clone() * -54i32);
        let task = |&prime: &u32| {
            let is_good =
                (LEAST_PRIME..lanes::PRIME_LIMIT).contains(&prime) && !self.discriminant.is_divisible_u(prime);
            let [p, a, b] = [prime, a.mod_u(prime), b.mod_u(prime)].map(u64::from);
            let is_on_curve = |&x: &u64| is_residue(((x * x + a) * x + b) % p, p);
            is_good.then(|| (FIRST_ABSCISSA * (attempt + 1)..p).find(is_on_curve))?.map(|x| [p, a, b, x])
        };
        let (kernel, mut traces) = (lanes::fastest_count(), Vec::with_capacity(primes.len()));
        for chunk in primes.chunks(LANES) {
            let tasks: [Option<Task>; LANES] = std::array::from_fn(|lane| chunk.get(lane).and_then(task));
            // A lane with no task repeats another.
            let filler = tasks.iter().flatten().next();
            let counts = filler
                .map_or([None; LANES], |filler| kernel(&tasks.map(|task| task.unwrap_or(*filler)), torsion.into()));
            let trace = |(task, count): (&Option<Task>, Option<u64>)| Some((*task)?[0] as i64 + 1 - count? as i64);
            traces.extend(tasks.iter().zip(counts).map(trace).take(chunk.len()));
        }
        traces
    }
}

/// Whether a number is a nonzero square modulo an odd prime.
fn is_residue(value: u64, prime: u64) -> bool {
    let (mut above, mut below, mut is_negative) = (value as u32, prime as u32, false);
    // Jacobi's symbol, by the laws for 2 and of reciprocity.
    while above != 0 {
        let twos = above.trailing_zeros();
        above >>= twos;
        is_negative ^= twos % 2 == 1 && matches!(below % 8, 3 | 5);
        is_negative ^= above % 4 == 3 && below % 4 == 3;
        (above, below) = (below % above, above);
    }
    below == 1 && !is_negative
}
