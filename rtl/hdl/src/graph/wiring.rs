//! Constructors for the nodes that only move bits.

use super::{Graph, Node, NodeId};

impl Graph {
    /// The number of low bits above which `a` is plainly zero.
    pub fn significant_bits(&self, a: NodeId) -> usize {
        match self.node(a) {
            Node::Constant(value) => value.bits() as usize,
            Node::Concat(parts) => {
                let top = parts[parts.len() - 1];
                self.width(a) - self.width(top) + self.significant_bits(top)
            }
            _ => self.width(a),
        }
    }

    /// `width` bits of `a` from bit `low` up, all of which must exist.
    pub fn slice(&mut self, a: NodeId, low: usize, width: usize) -> NodeId {
        assert!(low + width <= self.width(a), "a slice reaches past the end");
        match self.node(a).clone() {
            _ if width == self.width(a) => a,
            Node::Constant(value) => self.constant(value >> low, width),
            Node::Slice(inner, offset) => self.slice(inner, offset + low, width),
            Node::Concat(parts) => {
                let (mut pieces, mut start) = (Vec::new(), 0);
                for part in parts {
                    let end = start + self.width(part);
                    let (from, to) = (start.max(low), end.min(low + width));
                    if from < to {
                        pieces.push(self.slice(part, from - start, to - from));
                    }
                    start = end;
                }
                self.concat(&pieces)
            }
            _ => self.intern(Node::Slice(a, low), width),
        }
    }

    /// `a` cut into fields, whose widths are given from the lowest up.
    pub fn split(&mut self, a: NodeId, fields: &[usize]) -> Vec<NodeId> {
        let mut high = 0;
        let cut = |&width: &usize| {
            high += width;
            self.slice(a, high - width, width)
        };
        fields.iter().map(cut).collect()
    }

    /// Joins `parts`, the lowest first.
    pub fn concat(&mut self, parts: &[NodeId]) -> NodeId {
        let mut joined: Vec<NodeId> = Vec::new();
        for &part in parts {
            let pieces = match self.node(part) {
                Node::Concat(pieces) => pieces.clone(),
                _ => vec![part],
            };
            for piece in pieces {
                let merged = joined.last().and_then(|&low| self.merge(low, piece));
                if merged.is_some() {
                    joined.pop();
                }
                joined.push(merged.unwrap_or(piece));
            }
        }
        if let [only] = joined[..] {
            return only;
        }
        let width = joined.iter().map(|&part| self.width(part)).sum();
        self.intern(Node::Concat(joined), width)
    }

    /// One node for two neighbours that are both constants, or consecutive bits of one value.
    fn merge(&mut self, low: NodeId, high: NodeId) -> Option<NodeId> {
        let (low_width, width) = (self.width(low), self.width(low) + self.width(high));
        match (self.node(low), self.node(high)) {
            (Node::Constant(a), Node::Constant(b)) => {
                Some(self.constant(a | (b << low_width), width))
            }
            (&Node::Slice(a, from), &Node::Slice(b, next))
                if a == b && from + low_width == next =>
            {
                Some(self.slice(a, from, width))
            }
            _ => None,
        }
    }

    /// `width` bits of `a` from bit `low` up, with zeros for those past its end.
    pub fn extract(&mut self, a: NodeId, low: usize, width: usize) -> NodeId {
        let present = self.width(a).saturating_sub(low).min(width);
        let mut parts = Vec::new();
        if present > 0 {
            parts.push(self.slice(a, low, present));
        }
        if present < width {
            parts.push(self.constant(0u8, width - present));
        }
        self.concat(&parts)
    }

    /// `a` cut, or filled with zeros, to `width` bits.
    pub fn resize(&mut self, a: NodeId, width: usize) -> NodeId {
        self.extract(a, 0, width)
    }

    /// `a` cut, or filled with copies of its top bit, to `width` bits.
    pub fn resize_signed(&mut self, a: NodeId, width: usize) -> NodeId {
        let present = self.width(a);
        let mut parts = vec![self.slice(a, 0, present.min(width))];
        let sign = self.slice(a, present - 1, 1);
        parts.extend(std::iter::repeat_n(sign, width.saturating_sub(present)));
        self.concat(&parts)
    }

    /// `a` with `part` in place of the bits from `low` up, all of which must exist.
    pub fn splice(&mut self, a: NodeId, low: usize, part: NodeId) -> NodeId {
        let high = low + self.width(part);
        let mut parts = Vec::new();
        if low > 0 {
            parts.push(self.slice(a, 0, low));
        }
        parts.push(part);
        if high < self.width(a) {
            parts.push(self.slice(a, high, self.width(a) - high));
        }
        self.concat(&parts)
    }
}
