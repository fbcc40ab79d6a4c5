//! What a request is answered with.

/// A body and its media type.
pub struct Answer {
    pub kind: &'static str,
    pub body: Vec<u8>,
}

impl Answer {
    /// Plain text.
    pub fn text(text: String) -> Self {
        Self { kind: "text/plain; charset=utf-8", body: text.into() }
    }

    /// A value as JSON.
    pub fn json(value: impl serde::Serialize) -> Self {
        Self { kind: "application/json", body: serde_json::to_vec(&value).unwrap_or_default() }
    }
}
