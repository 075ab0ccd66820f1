//! Serializes a `Message` as JSON text, with its parameters spelt as in a query string.

use rom_image::Message;
use serde::Serializer;

pub fn as_text<S: Serializer>(message: &Message, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_str(message)
}

pub fn as_texts<S: Serializer>(messages: &[Message], serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(messages.iter().map(Message::to_string))
}
