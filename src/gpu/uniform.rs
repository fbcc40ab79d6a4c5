//! Fills a shader's uniform structs by member name, so that no layout is typed twice.

/// A value that can be a uniform's member.
pub trait Words {
    /// Its 32-bit words, in order.
    fn words(self) -> Vec<u32>;
}

impl Words for u32 {
    fn words(self) -> Vec<u32> {
        vec![self]
    }
}

impl Words for i32 {
    fn words(self) -> Vec<u32> {
        vec![self as u32]
    }
}

impl Words for bool {
    fn words(self) -> Vec<u32> {
        vec![self.into()]
    }
}

impl<T: Words, const N: usize> Words for [T; N] {
    fn words(self) -> Vec<u32> {
        self.into_iter().flat_map(Words::words).collect()
    }
}

impl<T: Words> Words for Vec<T> {
    fn words(self) -> Vec<u32> {
        self.into_iter().flat_map(Words::words).collect()
    }
}

/// The members of a WGSL struct, as ranges of words.
#[derive(Default)]
pub struct Layout {
    members: Vec<(String, std::ops::Range<usize>)>,
    words: usize,
}

impl Layout {
    /// The layout of struct `name`; empty if the module has none.
    pub fn of(module: &naga::Module, name: &str) -> Self {
        let found = module.types.iter().find(|(_, ty)| ty.name.as_deref() == Some(name));
        let Some(naga::TypeInner::Struct { members, span }) = found.map(|(_, ty)| &ty.inner) else {
            return Self::default();
        };
        let members = members.iter().map(|member| {
            let start = member.offset as usize / 4;
            let length = module.types[member.ty].inner.size(module.to_ctx()) as usize / 4;
            (member.name.clone().unwrap_or_default(), start..start + length)
        });
        Self { members: members.collect(), words: (*span as usize / 4).next_multiple_of(4) }
    }

    /// The struct's words. Every member must be given, at its exact size, and nothing else.
    pub fn fill(&self, values: &[(&str, Vec<u32>)]) -> Result<Vec<u32>, String> {
        if let Some((name, _)) = values.iter().find(|(name, _)| self.members.iter().all(|member| member.0 != *name)) {
            return Err(format!("the shader has no `{name}`"));
        }
        let mut words = vec![0; self.words];
        for (name, range) in &self.members {
            match values.iter().find(|value| value.0 == name) {
                Some((_, value)) if value.len() == range.len() => words[range.clone()].copy_from_slice(value),
                Some((_, value)) => return Err(format!("`{name}` takes {} words, not {}", range.len(), value.len())),
                None => return Err(format!("`{name}` was not given")),
            }
        }
        Ok(words)
    }
}
