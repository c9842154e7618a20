//! serde_json's values, whose kind is known only at run time.

use alloc::string::String;
use core::fmt::Display;

use serde_json::{Map, Value as Json};

use crate::inspect::kinds::{Dynamic, DynamicScalar};
use crate::inspect::lens::NoFields;
use crate::inspect::structure::Closed;
use crate::inspect::tree::{Absent, Parts, Zipped};
use crate::inspect::types::Primitive;
use crate::inspect::{Keyed, Lens, Sight, Tree, Unreadable, Value, kind};
use crate::number::digits::Digits;
use crate::number::{Class, Exact, Number, Order, Precision, Scalar, Type, int};

/// Whether serde_json has `arbitrary_precision`, under which a number is kept as a `String`.
const KEEPS_DIGITS: bool = core::mem::needs_drop::<serde_json::Number>();

/// The tree of a JSON value, which holds itself.
pub struct JsonTree;

type TextTree = Parts<Sight<String, kind::Text>, Parts<Sight<char, Primitive>, Absent>>;

impl Tree for JsonTree {
    type Value = Json;
    type Path = Primitive;
    type Item = Self;
    type Key = TextTree;
    type Mapped = Self;
    type Fields = Zipped<NoFields<Json>, ()>;
    const NEW: Self = JsonTree;
}

impl Value for Json {
    type Kind = Primitive;
}

impl Lens<Json> for Primitive {
    parts!(Json: Dynamic, Json, String, Json, Closed<JsonTree, TextTree, JsonTree, ()>);

    #[inline]
    fn classes() -> Class {
        Class::Number
            .or(Class::None)
            .or(Class::Bool)
            .or(Class::Str)
            .or(Class::List)
            .or(Class::Map)
    }

    #[inline]
    fn class(json: &Json) -> Class {
        match json {
            Json::Null => Class::None,
            Json::Bool(_) => Class::Bool,
            Json::Number(number) => Self::class(number),
            Json::String(_) => Class::Str,
            Json::Array(_) => Class::List,
            Json::Object(_) => Class::Map,
        }
    }

    #[inline]
    fn scalar(json: &Json) -> Scalar<'_> {
        match json {
            Json::Null => Scalar::None,
            Json::Bool(value) => Scalar::Bool(*value),
            Json::Number(number) => Self::scalar(number),
            Json::String(text) => Scalar::Text(text),
            Json::Array(_) | Json::Object(_) => Scalar::Other,
        }
    }

    #[inline]
    fn is_finite(json: &Json) -> bool {
        json.is_number()
    }

    #[inline]
    fn type_of(json: &Json) -> Type {
        match json {
            Json::Null => Type::of::<()>(),
            Json::Bool(_) => Type::of::<bool>(),
            Json::Number(number) => Self::type_of(number),
            Json::String(_) => Type::of::<String>(),
            Json::Array(_) => Type::of::<alloc::vec::Vec<Json>>(),
            Json::Object(_) => Type::of::<Map<String, Json>>(),
        }
    }

    #[inline]
    fn len(json: &Json) -> usize {
        match json {
            Json::String(text) => text.chars().count(),
            Json::Array(items) => items.len(),
            Json::Object(entries) => entries.len(),
            _ => 0,
        }
    }

    /// Characters and keys have to be copied into JSON strings, to be of one type with an array's elements.
    #[inline]
    fn visit(json: &Json, mut test: impl FnMut(&Json) -> bool) -> Result<bool, Unreadable> {
        Ok(match json {
            Json::Array(items) => items.iter().all(test),
            Json::String(text) => text.chars().all(|c| test(&Json::String(c.into()))),
            Json::Object(entries) => entries.keys().all(|key| test(&Json::String(key.clone()))),
            _ => true,
        })
    }

    #[inline]
    fn all_entries(json: &Json, mut test: impl FnMut(&String, &Json) -> bool) -> bool {
        json.as_object()
            .is_none_or(|entries| entries.iter().all(|(key, value)| test(key, value)))
    }
}

impl Value for serde_json::Number {
    type Kind = Primitive;
}

impl Lens<serde_json::Number> for Primitive {
    parts!(serde_json::Number: DynamicScalar);

    #[inline]
    fn classes() -> Class {
        Class::Int64
            .or(Class::Uint64)
            .or(Class::OtherInt)
            .or(Class::OtherUint)
            .or(Class::Float64)
    }

    #[inline]
    fn class(number: &serde_json::Number) -> Class {
        match (number.is_i64(), number.is_u64()) {
            (true, true) => Class::Int64.or(Class::Uint64),
            (true, false) => Class::Int64,
            (false, true) => Class::Uint64,
            (false, false) if KEEPS_DIGITS => class_of_digits(Digits::of(number).text()),
            (false, false) => Class::Float64,
        }
    }

    #[inline]
    fn scalar(number: &serde_json::Number) -> Scalar<'_> {
        match small_integer(number) {
            Some(integer) => Scalar::Number(integer),
            None if KEEPS_DIGITS => Scalar::Exact(number),
            None => Scalar::Number(Number::Float(
                number.as_f64().unwrap_or(f64::NAN),
                Precision::Double,
            )),
        }
    }

    #[inline]
    fn is_finite(_: &serde_json::Number) -> bool {
        true
    }

    #[inline]
    fn type_of(number: &serde_json::Number) -> Type {
        if Self::class(number) == Class::Float64 {
            Type::of::<f64>()
        } else {
            Type::of::<i64>()
        }
    }
}

#[inline]
fn small_integer(number: &serde_json::Number) -> Option<Number> {
    number
        .as_i64()
        .map(i128::from)
        .or_else(|| number.as_u64().map(i128::from))
        .map(Number::Int)
}

fn class_of_digits(text: &str) -> Class {
    match (text.contains(['.', 'e', 'E']), text.starts_with('-')) {
        (true, _) => Class::Float64,
        (false, true) => Class::OtherInt,
        (false, false) => Class::OtherUint,
    }
}

impl Exact for serde_json::Number {
    fn nearest(&self) -> Number {
        let digits = Digits::of(self);
        let integer = digits
            .text()
            .parse()
            .map(Number::Int)
            .or_else(|_| digits.text().parse().map(int));
        integer.unwrap_or_else(|_| {
            Number::Float(digits.text().parse().unwrap_or(f64::NAN), Precision::Double)
        })
    }

    fn compare(&self, bound: Number) -> Order {
        match bound {
            Number::Float(float, _) if !float.is_finite() => 0.0.partial_cmp(&float).into(),
            // From 2^53 up a float is whole, and its shortest digits are not its value.
            Number::Float(float, _) if float.abs() >= 9_007_199_254_740_992.0 => {
                Some(Digits::of(self).compare(&Digits::of(&format_args!("{float:.0}")))).into()
            }
            Number::Float(float, _) => {
                Some(Digits::of(self).compare(&Digits::of(&format_args!("{float:e}")))).into()
            }
            Number::Undefined(reason) => Order::Undefined(reason),
            _ => Some(Digits::of(self).compare(&Digits::of(&bound))).into(),
        }
    }

    fn digits(&self) -> Option<&dyn Display> {
        Some(self)
    }

    fn compare_exact(&self, other: &dyn Exact) -> Order {
        match other.digits() {
            Some(digits) => Some(Digits::of(self).compare(&Digits::of(digits))).into(),
            None => self.compare(other.nearest()),
        }
    }
}

impl Value for Map<String, Json> {
    type Kind = kind::Map;
}

impl crate::Map for Map<String, Json> {
    type Key = String;
    type Value = Json;

    #[inline]
    fn entries(&self) -> impl ExactSizeIterator<Item = (&String, &Json)> {
        self.iter()
    }
}

impl Keyed for Json {
    type Member = Json;

    #[inline]
    fn member(&self, key: &str) -> Option<&Json> {
        self.get(key)
    }
}

impl Keyed for Map<String, Json> {
    type Member = Json;

    #[inline]
    fn member(&self, key: &str) -> Option<&Json> {
        self.get(key)
    }
}
