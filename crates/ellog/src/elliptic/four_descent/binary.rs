//! Linear algebra over the field of two elements. A vector is the bits of an integer.

use rug::Integer;

/// A subspace, in which each vector remembers how it was made.
#[derive(Clone, Default)]
pub(super) struct Subspace {
    /// No row has the leading bit of an earlier one. Beside each is the sum of the tags of its summands.
    rows: Vec<(Integer, Integer)>,
}

impl Subspace {
    pub fn dimension(&self) -> usize {
        self.rows.len()
    }

    /// How many bits its vectors need.
    pub fn width(&self) -> u32 {
        self.rows.iter().map(|(row, _)| row.significant_bits()).max().unwrap_or(0)
    }

    /// The one representative of a vector modulo the subspace, and the sum of the tags of what was taken from it.
    pub fn reduce(&self, vector: &Integer) -> (Integer, Integer) {
        let (mut rest, mut tags) = (vector.clone(), Integer::new());
        for (row, tag) in &self.rows {
            if rest.get_bit(row.significant_bits() - 1) {
                rest ^= row;
                tags ^= tag;
            }
        }
        (rest, tags)
    }

    /// Adds a vector. If it is in the subspace already, gives the sum of the tags in that relation.
    pub fn insert_tagged(&mut self, vector: &Integer, tag: Integer) -> Option<Integer> {
        let (rest, tags) = self.reduce(vector);
        if rest == 0 {
            return Some(tags ^ tag);
        }
        self.rows.push((rest, tags ^ tag));
        None
    }

    /// Adds a vector, and says whether it is new.
    pub fn insert(&mut self, vector: &Integer) -> bool {
        self.insert_tagged(vector, Integer::new()).is_none()
    }
}
