//! Reads the indices in a stock kernel's names, which rust-hdl keeps as source text.

/// Rewrites each `[arithmetic]` in a kernel's name as `$number`, the probe's spelling.
pub(super) fn resolve_indices(name: &str, loops: &[(String, usize)]) -> Result<String, String> {
    let name = name
        .replace('\n', "")
        .replace("self.", "")
        .replace('.', "$");
    let (mut resolved, mut rest) = (String::new(), name.as_str());
    while let Some((before, after)) = rest.split_once('[') {
        let refusal =
            || format!("an index in `{name}` is not arithmetic on numbers and loop indices");
        let mut arithmetic = Arithmetic { rest: after, loops };
        let index = arithmetic.sum().ok_or_else(refusal)?;
        rest = arithmetic.rest.strip_prefix(']').ok_or_else(refusal)?;
        resolved += &format!("{before}${index}");
    }
    Ok(resolved + rest)
}

/// An integer literal as Rust spells it.
pub(super) fn parse_integer(text: &str) -> Option<u128> {
    let text = text.replace('_', "");
    let digits = text.split(['u', 'i']).next()?;
    let (digits, radix) = [("0x", 16), ("0o", 8), ("0b", 2)]
        .iter()
        .find_map(|&(prefix, radix)| Some((digits.strip_prefix(prefix)?, radix)))
        .unwrap_or((digits, 10));
    u128::from_str_radix(digits, radix).ok()
}

struct Arithmetic<'a> {
    rest: &'a str,
    loops: &'a [(String, usize)],
}

impl Arithmetic<'_> {
    fn take(&mut self, marks: &[char]) -> Option<char> {
        let mark = self.rest.chars().next().filter(|c| marks.contains(c))?;
        self.rest = &self.rest[1..];
        Some(mark)
    }

    fn sum(&mut self) -> Option<usize> {
        let mut value = self.product()?;
        while let Some(mark) = self.take(&['+', '-']) {
            value = match mark {
                '+' => value.checked_add(self.product()?)?,
                _ => value.checked_sub(self.product()?)?,
            };
        }
        Some(value)
    }

    fn product(&mut self) -> Option<usize> {
        let mut value = self.operand()?;
        while let Some(mark) = self.take(&['*', '/', '%']) {
            value = match mark {
                '*' => value.checked_mul(self.operand()?)?,
                '/' => value.checked_div(self.operand()?)?,
                _ => value.checked_rem(self.operand()?)?,
            };
        }
        Some(value)
    }

    fn operand(&mut self) -> Option<usize> {
        if self.take(&['(']).is_some() {
            let value = self.sum()?;
            return self.take(&[')']).map(|_| value);
        }
        let length = self.rest.find(|c: char| !c.is_alphanumeric() && c != '_')?;
        let word;
        (word, self.rest) = self.rest.split_at(length);
        match self.loops.iter().rev().find(|(index, _)| index == word) {
            Some(&(_, value)) => Some(value),
            None => parse_integer(word)?.try_into().ok(),
        }
    }
}
