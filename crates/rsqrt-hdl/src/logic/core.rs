//! Builds the logic of a circuit, such as [`Unit::circuit`]: a signal for each named node, and wiring for the others.

use rsqrt_core::{Node, Operation, Unit};

use super::{rows, table};
use crate::netlist::Term::{Minus, Plus};
use crate::netlist::{Bit, Bits, Builder, Module, Port, ProductStyle, Shape, Term, Test};

/// Builds the core as a module of its own. `controls` names any clock and clock enable inputs.
pub(super) fn module(unit: &Unit, circuit: &[Node], controls: &[&str], products: &ProductStyle) -> Module {
    let mut net = Builder::new(products);
    for name in controls {
        net.scalar_input(name);
    }
    let fraction = net.input("fraction", unit.design().core_bits());
    let has_parity = unit.design().function().core_exponent_bits() > 0;
    let odd = if has_parity { net.scalar_input("odd") } else { Bits::default() };
    let significand = add(&mut net, unit, circuit, [fraction, odd]);
    net.finish(vec![Port::vector("significand", &significand)])
}

/// Adds the core's logic to `net`, and returns the significand. The `inputs` are the fraction and the exponent's
/// parity.
pub(super) fn add(net: &mut Builder, unit: &Unit, nodes: &[Node], inputs: [Bits; 2]) -> Bits {
    let y = lower(net, unit, nodes, &inputs).pop().expect("a circuit has a last node");
    let width = if unit.design().rounds_in_core() {
        unit.design().core_bits() + 2
    } else {
        nodes[nodes.len() - 1].bits.end
    };
    y.field(0..width)
}

/// Adds the logic of any circuit to `net`. `inputs` are the values of its first nodes. Returns the values of the later
/// nodes that have a name, and of the last node.
pub(super) fn lower(net: &mut Builder, unit: &Unit, nodes: &[Node], inputs: &[Bits]) -> Vec<Bits> {
    let values =
        Vec::from_iter(inputs.iter().zip(nodes).map(|(it, node)| vec![Plus(it.with_shape(shape_of(node)))]));
    let mut circuit = Circuit { net, nodes, values, words: Vec::new() };
    for node in &nodes[inputs.len()..] {
        // The comment on a word goes after the ROM's own signals.
        if let Operation::Word(address, ..) = node.operation
            && circuit.words.is_empty()
        {
            circuit.words = table::read(unit, &circuit.bits(address), circuit.net);
        }
        circuit.net.note(&node.note);
        let value = circuit.add(node);
        circuit.values.push(value);
    }
    let is_given = |&at: &usize| !nodes[at].name.is_empty() || at == nodes.len() - 1;
    (inputs.len()..nodes.len()).filter(is_given).map(|at| circuit.bits(at)).collect()
}

/// The low `bits` of a product: as `*`, or as rows if the style of `net` puts it in logic.
pub(super) fn product(net: &mut Builder, name: &str, operands: [(Bits, Shape); 2], bits: u32) -> Bits {
    match net.products.all_in_logic || net.products.in_logic.iter().any(|it| it == name) {
        true => rows::whole(net, name, operands, bits),
        false => net.product(name, operands),
    }
}

struct Circuit<'a> {
    net: &'a mut Builder,
    nodes: &'a [Node],
    /// The value of each node. An unnamed sum is kept as a list of terms, which become part of the sum that reads it.
    values: Vec<Vec<Term>>,
    /// The word at the address, and the next word if the design reads two. Empty until a node reads a word.
    words: Vec<Bits>,
}

impl Circuit<'_> {
    fn bits(&self, node: usize) -> Bits {
        let [Plus(bits)] = &self.values[node][..] else { unreachable!("only a sum reads an unnamed sum") };
        bits.clone()
    }

    fn add(&mut self, node: &Node) -> Vec<Term> {
        let (name, shape) = (node.name.as_str(), shape_of(node));
        let value = match node.operation {
            Operation::Add(a, b) | Operation::Subtract(a, b) => {
                let adds = matches!(node.operation, Operation::Add(..));
                let more = self.values[b].iter().map(|term| match term {
                    Plus(bits) | Minus(bits) if adds == matches!(term, Plus(_)) => Plus(bits.clone()),
                    _ => Minus(term.bits().clone()),
                });
                let terms = Vec::from_iter(self.values[a].iter().cloned().chain(more));
                match (name, concatenated(&terms)) {
                    ("", Some(bits)) => bits,
                    ("", None) => return terms,
                    // Synthesis would build a carry chain to take a number from all ones.
                    _ if let Some(value) = complemented(&terms, node.bits.end) => self.net.not(name, &value),
                    _ => self.net.sum(name, shape.clone(), terms),
                }
            }
            Operation::Multiply(a, b) => {
                let operands = [a, b].map(|at| (self.bits(at), shape_of(&self.nodes[at])));
                product(self.net, name, operands, node.bits.end)
            }
            Operation::TruncatedProduct(a, b, shape) => {
                rows::truncated(self.net, name, &self.bits(a), &self.bits(b), shape)
            }
            Operation::Clamp(a, least, most) => self.clamp(node, self.bits(a), least, most),
            Operation::Choose(flag, a, b) => {
                let when_set = (Test::nonzero(&self.bits(flag)), self.bits(a));
                self.net.select(name, shape.clone(), &[when_set], &self.bits(b))
            }
            _ => match self.wiring(&node.operation).with_shape(shape.clone()) {
                bits if name.is_empty() => bits,
                bits => self.net.name(name, &bits),
            },
        };
        vec![Plus(value.with_shape(shape))]
    }

    fn wiring(&self, operation: &Operation) -> Bits {
        match *operation {
            Operation::Constant(value) => Bits::constant(value as u128),
            Operation::Word(_, next, ref bits) => self.words[usize::from(next)].field(bits.clone()),
            Operation::Shift(a, places) => self.bits(a).scaled(places),
            Operation::Low(a, bits) => self.bits(a).field(0..bits),
            Operation::IsNegative(a) => self.bits(a).sign(),
            _ => unreachable!("this crate pins the core's version, and knows each operation of it"),
        }
    }

    /// Each limit is zero or plus or minus a power of two, so the top bits show whether the value is beyond the limit.
    fn clamp(&mut self, node: &Node, value: Bits, least: Option<i128>, most: Option<i128>) -> Bits {
        let top = |limit: i128| Bits { signed: false, ..&value >> limit.trailing_zeros() };
        let constant = |limit: i128| Bits::constant(limit as u128);
        let mut arms = Vec::from_iter(most.map(|most| (Test::nonzero(&top(most)), constant(most))));
        match least {
            Some(least @ ..0) => {
                arms.push((Test::equal(&value.sign(), 0), value.clone()));
                arms.push((Test::equal(&top(least), (1 << top(least).width()) - 1), value.clone()));
                return self.net.select(&node.name, shape_of(node), &arms, &constant(least));
            }
            Some(0) => arms.push((Test::nonzero(&value.sign()), Bits::default())),
            Some(least) => arms.push((Test::equal(&top(least), 0), constant(least))),
            None => {}
        }
        self.net.select(&node.name, shape_of(node), &arms, &value)
    }
}

fn shape_of(node: &Node) -> Shape {
    Shape { bits: node.bits.clone(), signed: node.signed }
}

/// The sum of two terms as a concatenation, if all the wires of one term are above those of the other.
fn concatenated(terms: &[Term]) -> Option<Bits> {
    let [Plus(a), Plus(b)] = terms else { return None };
    let (high, low) = if a.width() > b.width() { (a, b) } else { (b, a) };
    (!low.signed && high.lowest().is_none_or(|lowest| lowest >= low.width()))
        .then(|| (high >> low.width()).above(low))
}

/// The number that `terms` take from all ones, if that is all that they do modulo 2^`width`.
fn complemented(terms: &[Term], width: u32) -> Option<Bits> {
    let [Plus(ones), Minus(value)] = terms else { return None };
    let is_all_ones = ones.field(0..width).wires.iter().all(|&wire| wire == Bit::Constant(true));
    (is_all_ones && width > 1).then(|| value.field(0..width))
}
