//! What passes to and from PARI.

use std::fmt;

use rug::{Integer, Rational};

use crate::Error;

/// A rational number, or a GP row vector of values.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    Number(Rational),
    List(Vec<Value>),
}

impl Value {
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn items(&self) -> Result<&[Value], Error> {
        match self {
            Self::List(items) => Ok(items),
            Self::Number(_) => Err(Error::Shape),
        }
    }

    /// The items of a list of known length.
    pub fn tuple<const N: usize>(&self) -> Result<&[Value; N], Error> {
        self.items()?.try_into().map_err(|_| Error::Shape)
    }

    pub fn rational(&self) -> Result<Rational, Error> {
        match self {
            Self::Number(number) => Ok(number.clone()),
            Self::List(_) => Err(Error::Shape),
        }
    }

    pub fn integer(&self) -> Result<Integer, Error> {
        let (numerator, denominator) = self.rational()?.into_numer_denom();
        (denominator == 1).then_some(numerator).ok_or(Error::Shape)
    }

    /// An integer that fits a machine type.
    pub fn small<T: TryFrom<i128>>(&self) -> Result<T, Error> {
        self.integer()?.to_i128().and_then(|value| T::try_from(value).ok()).ok_or(Error::Shape)
    }

    pub fn integers(&self) -> Result<Vec<Integer>, Error> {
        self.items()?.iter().map(Self::integer).collect()
    }

    pub(crate) fn parse(text: &str) -> Result<Self, Error> {
        let mut open: Vec<Vec<Value>> = vec![Vec::new()];
        for piece in text.split_inclusive(['[', ']', ',']) {
            let number = piece.trim_end_matches(['[', ']', ',']).trim();
            if !number.is_empty() {
                let number = match number.parse::<i64>() {
                    Ok(small) => small.into(),
                    Err(_) => number.parse().map_err(|_| Error::Shape)?,
                };
                open.last_mut().ok_or(Error::Shape)?.push(Self::Number(number));
            }
            if piece.ends_with('[') {
                open.push(Vec::new());
            } else if piece.ends_with(']') {
                let list = open.pop().ok_or(Error::Shape)?;
                open.last_mut().ok_or(Error::Shape)?.push(Self::List(list));
            }
        }
        let [outermost] = open.try_into().map_err(|_| Error::Shape)?;
        let [value] = outermost.try_into().map_err(|_| Error::Shape)?;
        Ok(value)
    }
}

macro_rules! from_number {
    ($($type:ty),*) => {$(
        impl From<$type> for Value {
            fn from(number: $type) -> Self {
                Self::Number(Rational::from(number))
            }
        }
    )*};
}

from_number!(i64, u64, u32, Integer, &Integer, Rational, &Rational);

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Number(number) => write!(formatter, "{number}"),
            Self::List(items) => {
                formatter.write_str("[")?;
                for (index, item) in items.iter().enumerate() {
                    write!(formatter, "{}{item}", if index == 0 { "" } else { "," })?;
                }
                formatter.write_str("]")
            }
        }
    }
}
