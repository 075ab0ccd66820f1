//! A number that may be infinite or NaN. JSON has no such numbers, so they are written by name.

use serde::{Deserialize, Deserializer, Serialize, Serializer, de};
use utoipa::openapi::schema::{Object, OneOfBuilder, Type};
use utoipa::openapi::{RefOr, Schema};
use utoipa::{PartialSchema, ToSchema};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Real(pub f64);

impl Real {
    pub fn described(description: &str) -> OneOfBuilder {
        let names = Object::builder().schema_type(Type::String).enum_values(Some(["inf", "-inf", "nan"]));
        OneOfBuilder::new().item(Object::with_type(Type::Number)).item(names).description(Some(description))
    }
}

impl ToSchema for Real {}

impl PartialSchema for Real {
    fn schema() -> RefOr<Schema> {
        Self::described("A number, or its name if JSON has no such number.").into()
    }
}

impl Serialize for Real {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        match self.0 {
            f64::INFINITY => serializer.serialize_str("inf"),
            f64::NEG_INFINITY => serializer.serialize_str("-inf"),
            value if value.is_nan() => serializer.serialize_str("nan"),
            value => serializer.serialize_f64(value),
        }
    }
}

impl<'de> Deserialize<'de> for Real {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let value = serde_json::Value::deserialize(deserializer)?;
        let number = value.as_f64().or_else(|| value.as_str()?.parse().ok());
        number.map(Self).ok_or_else(|| de::Error::custom("expected a number"))
    }
}
