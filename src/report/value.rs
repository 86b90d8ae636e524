//! The values of variables, with their types.

/// The value of a variable or signal at one step.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Value {
    /// A Boolean, or one bit of a circuit.
    Boolean(bool),
    /// An integer, or a word or bus as a number.
    Integer(i64),
    /// The decimal digits, with their sign, of an integer that needs more than 64 bits.
    BigInteger(String),
    /// A string of TLA+ or JSON.
    String(String),
    /// A constant of an enumeration, or a model value of TLA+.
    Name(String),
    /// The integers from the first to the last, both included.
    Interval(i64, i64),
    /// A set, in the order of its source.
    Set(Vec<Value>),
    /// A tuple or sequence of TLA+, or an array of JSON.
    Sequence(Vec<Value>),
    /// A record of TLA+, or an object of JSON.
    Record(Vec<(String, Value)>),
    /// Any other function, as pairs of an argument and its value.
    Function(Vec<(Value, Value)>),
}

impl Value {
    /// The integer with these decimal digits.
    pub(super) fn of_digits(digits: String) -> Self {
        digits.parse().map_or(Self::BigInteger(digits), Self::Integer)
    }
}
