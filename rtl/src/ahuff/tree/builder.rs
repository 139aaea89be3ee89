//! Lays out a fresh tree, one node a cycle from the last leaf to the root.
//!
//! ```text
//! position   1 ..... N/4 ....... N/2 ....... N ....... 2N-1
//! weight      8u ...  |  4u ...   |  2u ...  u   u ...        (| is an edge node)
//! ```
//!
//! The fresh tree is a heap whose leaves weigh `u`. Its weights come in runs that double, parted by the
//! ancestors of position N, so they need no table reads. The format primes most alphabets by counting
//! every symbol twice in order. That never swaps two nodes, so here it is simply `u` = 3. Alphabets of
//! 259 to 511 start with `u` = 1 and go on to the primer.

use super::node::{Node, Seed};
use gatepress_hdl::prelude::*;

#[derive(LogicBlock, Default)]
pub(super) struct Builder {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub build: Signal<In, Bit>,
    pub symbols: Signal<In, Bits<10>>,
    /// From the cycle after `build` until the last seed has been given.
    pub busy: Signal<Out, Bit>,
    pub seed: Signal<Out, Seed>,
    /// Comes just before the last seed, if the primer has work to do.
    pub prime: Signal<Out, Bit>,
    active: DFF<Bit>,
    node: DFF<Node>,
    among_leaves: DFF<Bit>,
    leaf_content: DFF<Node>,
    edge_node: DFF<Node>,
    edge_weight: DFF<Bits<11>>,
    run_weight: DFF<Bits<11>>,
    newest: DFF<Seed>,
}

impl Logic for Builder {
    #[hdl_gen]
    fn update(&mut self) {
        let (symbols, node) = (self.symbols.val(), self.node.q.val());
        let (run_weight, edge_weight) = (self.run_weight.q.val(), self.edge_weight.q.val());
        let needs_primer = symbols.get_bit(8) && symbols.get_bits::<8>(0).any();
        let (among_leaves, leaf) = (self.among_leaves.q.val(), self.leaf_content.q.val());
        let (newest, at_edge) = (self.newest.q.val(), node == self.edge_node.q.val());
        let weight = if at_edge { edge_weight } else { run_weight };
        self.newest.d.next = Seed {
            valid: self.active.q.val() && !self.rst.val(),
            position: node,
            content: if among_leaves { leaf } else { node << 1 },
            weight,
            lead: bit_cast::<9, 11>(weight - newest.weight),
        };
        self.seed.next = newest;
        self.busy.next = self.active.q.val() || newest.valid;
        self.prime.next = false;

        if self.active.q.val() {
            self.node.d.next = node - 1;
            self.leaf_content.d.next = leaf - 2;
            if at_edge {
                self.among_leaves.d.next = false;
                self.edge_node.d.next = self.edge_node.q.val() >> 1;
                self.run_weight.d.next = run_weight << 1;
                // The edge node's sibling is in the heavier run if it lies to the left.
                self.edge_weight.d.next = edge_weight + (run_weight << node.get_bits::<1>(0));
            }
            if node == 1 {
                self.active.d.next = false;
                self.prime.next = needs_primer;
            }
        }
        if self.rst.val() {
            self.active.d.next = false;
        }
        if self.build.val() {
            let leaf_weight = if needs_primer { bits(1) } else { bits(3) };
            self.active.d.next = true;
            self.among_leaves.d.next = true;
            self.node.d.next = (symbols << 1) - 1;
            self.leaf_content.d.next = (symbols << 1) - 1;
            self.edge_node.d.next = symbols;
            self.edge_weight.d.next = leaf_weight;
            self.run_weight.d.next = leaf_weight;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The weights by position, from a builder run by rust-hdl's own `update`.
    fn built(symbols: usize) -> Vec<usize> {
        let mut builder = Builder::default();
        builder.symbols.next = symbols.to_bits();
        let mut weights = vec![0; 2 * symbols];
        for cycle in 0..=2 * symbols {
            builder.build.next = cycle == 0;
            builder.clk.next = Clock { clk: false };
            assert!(simulate(&mut builder, 10));
            let seed = builder.seed.val();
            if seed.valid {
                let position = seed.position.index();
                weights[position] = seed.weight.index();
                if (2..2 * symbols - 1).contains(&position) {
                    assert_eq!(seed.lead.index(), weights[position] - weights[position + 1]);
                }
            }
            builder.clk.next = Clock { clk: true };
            assert!(simulate(&mut builder, 10));
        }
        assert!(!builder.busy.val());
        // Nothing reads the root's weight.
        weights[1] = 0;
        weights
    }

    fn heap(symbols: usize) -> Vec<usize> {
        let mut weights = vec![1; 2 * symbols];
        for node in (2..symbols).rev() {
            weights[node] = weights[2 * node] + weights[2 * node + 1];
        }
        weights[..2].fill(0);
        weights
    }

    #[test]
    fn weights_are_those_of_counting_every_symbol_twice() {
        for symbols in (2..=256).chain([512]) {
            let mut weights = heap(symbols);
            for mut node in (symbols..2 * symbols).chain(symbols..2 * symbols) {
                while node > 1 {
                    assert_ne!(weights[node], weights[node - 1], "{symbols} symbols swap");
                    weights[node] += 1;
                    node /= 2;
                }
            }
            assert_eq!(built(symbols), weights, "{symbols} symbols");
        }
    }

    #[test]
    fn the_primer_starts_from_a_plain_heap() {
        for symbols in 259..=511 {
            assert_eq!(built(symbols), heap(symbols), "{symbols} symbols");
        }
    }
}
