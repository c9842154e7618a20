//! serde_json's values, whose kind is known only at run time.

use alloc::string::String;

use serde_json::{Map, Value as Json};

use crate::__private::expect::{Dynamic, DynamicScalar};
use crate::__private::{Class, Keyed, Lens, Number, Precision, Primitive, Scalar, Type, Unreadable, parts};
use crate::{Value, kind};

impl Value for Json {
    type Kind = Primitive;
}

impl Lens<Json> for Primitive {
    parts!(Dynamic, Json, String, Json);

    #[inline]
    fn classes() -> Class {
        <Self as Lens<serde_json::Number>>::classes()
            | Class::NONE
            | Class::BOOLEAN
            | Class::STR
            | Class::LIST
            | Class::MAP
    }

    #[inline]
    fn class(json: &Json) -> Class {
        match json {
            Json::Null => Class::NONE,
            Json::Bool(_) => Class::BOOLEAN,
            Json::Number(number) => Self::class(number),
            Json::String(_) => Class::STR,
            Json::Array(_) => Class::LIST,
            Json::Object(_) => Class::MAP,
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
    fn visit(json: &Json, mut visit: impl FnMut(&Json) -> bool) -> Result<(), Unreadable> {
        let _ = match json {
            Json::Array(items) => items.iter().all(visit),
            Json::String(text) => text.chars().all(|c| visit(&Json::String(c.into()))),
            Json::Object(entries) => entries.keys().all(|key| visit(&Json::String(key.clone()))),
            _ => true,
        };
        Ok(())
    }

    #[inline]
    fn all_entries(json: &Json, mut test: impl FnMut(&String, &Json) -> bool) -> bool {
        json.as_object().is_none_or(|entries| entries.iter().all(|(key, value)| test(key, value)))
    }
}

impl Value for serde_json::Number {
    type Kind = Primitive;
}

impl Lens<serde_json::Number> for Primitive {
    parts!(DynamicScalar);

    #[inline]
    fn classes() -> Class {
        Class::INT64 | Class::UINT64 | Class::FLOAT64
    }

    #[inline]
    fn class(number: &serde_json::Number) -> Class {
        match (number.is_i64(), number.is_u64()) {
            (true, true) => Class::INT64 | Class::UINT64,
            (true, false) => Class::INT64,
            (false, true) => Class::UINT64,
            (false, false) => Class::FLOAT64,
        }
    }

    #[inline]
    fn scalar(number: &serde_json::Number) -> Scalar<'_> {
        let integer = number.as_i64().map(i128::from).or_else(|| number.as_u64().map(i128::from));
        let float = || Number::Float(number.as_f64().unwrap_or(f64::NAN), Precision::Double);
        Scalar::Number(integer.map_or_else(float, Number::Int))
    }

    #[inline]
    fn type_of(number: &serde_json::Number) -> Type {
        if number.is_f64() { Type::of::<f64>() } else { Type::of::<i64>() }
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
