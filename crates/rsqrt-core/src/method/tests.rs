//! Every method, held to what it declares. A proof skips inputs on the strength of those declarations.

mod sawtooth;

use std::collections::HashSet;

use self::sawtooth::Sawtooth;
use super::{METHODS, Method};
use crate::arithmetic::Operation;
use crate::cancel::Cancel;
use crate::circuit;
use crate::design::{Design, Draft, Parameter};
use crate::format::NumberFormat;
use crate::function::{Function, Reduced};
use crate::model::{ErrorInterval, Model};
use crate::proof::tests::models;
use crate::proof::{ErrorStats, Inputs, measure, plain_stats, splitmix64};

/// Seeded models of `method`, in which each parameter that can be listed is left out or has a random value.
fn random_models(method: &'static dyn Method) -> impl Iterator<Item = Model> {
    let formats =
        ["f16", "f32", "f64", "u8.8", "s3.9"].map(|name| name.parse::<NumberFormat>().unwrap().code());
    let designs = (0..300_000).filter_map(move |seed| {
        let listed = method.parameters().iter().filter(|it| !it.kind().codes().is_empty()).zip(0..);
        let start = Draft::default().with(Parameter::Format, formats[seed as usize % formats.len()]);
        let start = start.with(Parameter::Function, (seed % Function::ALL.len() as u64) as u16);
        let draft = listed.fold(start, |draft, (&parameter, index)| {
            let (codes, dice) = (parameter.kind().codes(), splitmix64(seed, index));
            let code = codes.start + (dice % codes.len().min(20) as u64) as u16;
            if parameter.is_required() || dice >> 63 == 0 { draft.with(parameter, code) } else { draft }
        });
        draft.resolve(method).ok().filter(|design| design.rom_depth() <= 512)
    });
    designs.take(600).map(move |design| method.build(design, &Cancel::default()).unwrap())
}

/// Checks some inputs of one cell of a core. Returns whether the method gave a local bound.
fn check_cell(model: &Model, cell: usize) -> bool {
    let (layout, core, design) = (&model.layout, model.core(), model.design);
    let y = |input| core.scalar_y(&model.rom, input);
    let holds = |bound: ErrorInterval, input: Reduced, y: u64| {
        let error = layout.function.relative_error(layout.residual(input, y));
        assert!(
            bound.low <= error && error <= bound.high,
            "{error} is outside {bound:?} at {input:?} in {design}"
        );
    };
    let ([at_addresses, seeds], first) = (core.seed_errors(&model.rom, cell), layout.first_input(cell));
    let without = |input: Reduced, bits: u32| Reduced { fraction: input.fraction >> bits << bits, ..input };
    let mut has_local_bound = false;
    for sample in 0..100 {
        let offset = splitmix64(7, sample) & ((1 << layout.cell_bits()) - 1);
        let input = Reduced { fraction: first.fraction + offset, ..first };
        assert!(model.seed(input).max(y(input)) < 4 << layout.working_bits, "{design}");
        assert_eq!(model.seed(input), model.seed(without(input, layout.seed_ignores_bits)), "{design}");
        assert!(y(input).trailing_zeros() >= layout.working_bits - layout.kept_bits, "{design}");

        let at_address = without(input, layout.low_bits());
        holds(at_addresses, at_address, model.seed(at_address));
        holds(seeds, input, model.seed(input));
        holds(core.seed_error(&model.rom, cell), input, model.seed(input));
        holds(model.y_error(cell), input, y(input));

        let bits = sample as u32 % (layout.cell_bits() + 1);
        let (from, to) =
            (without(input, bits), Reduced { fraction: input.fraction | ((1 << bits) - 1), ..input });
        if let Some(local) = core.local_y_error(&model.rom, from, to) {
            [from, input, to].into_iter().for_each(|input| holds(local, input, y(input)));
            has_local_bound = true;
        }
    }
    has_local_bound
}

fn check_ignored_bits(model: &Model) {
    let intervals = model.formats.intervals(Inputs::default().patterns(&model.design));
    for (inputs, sample) in intervals.iter().cycle().zip(0..100) {
        let (octave, m) = (&inputs.octave, inputs.first + splitmix64(3, sample) % inputs.count());
        let bits = model.ignored_bits(octave);
        let first = (m >> bits << bits).max(inputs.first);
        assert_eq!(model.rounded_in(octave, m), model.rounded_in(octave, first), "{}", model.design);
    }
}

#[test]
fn each_method_keeps_what_it_declares() {
    for &method in METHODS {
        assert!(
            random_models(method).nth(100).is_some(),
            "the dice find too few designs of {}",
            method.name()
        );
    }
    let methods = METHODS.iter().copied().chain([&Sawtooth as &dyn Method]);
    // A third of these have random words, as a user's file may.
    let with_any_words = [NumberFormat::F16, NumberFormat::F32, NumberFormat::F64].map(|it| models(it, 500));
    let mut local_bounds = 0;
    for model in methods.flat_map(random_models).chain(with_any_words.into_iter().flatten()) {
        check_ignored_bits(&model);
        let count = model.layout.cell_count();
        for cell in [0, 1, count / 2, count - 1].into_iter().filter(|_| model.has_core()) {
            local_bounds += u32::from(check_cell(&model, cell));
        }
    }
    assert!(local_bounds > 500, "{local_bounds}");
}

/// The cost and the picture of a unit tell its products apart by name.
#[test]
fn each_product_of_a_method_has_its_own_name() {
    let mut products = 0;
    for model in METHODS.iter().flat_map(|&method| random_models(method).take(100)) {
        let nodes = circuit::nodes(&model, &Cancel::default()).unwrap();
        let mut names = HashSet::new();
        for node in nodes.iter().filter(|node| matches!(node.operation, Operation::Multiply(..))) {
            assert!(names.insert(&node.name), "{} repeats in {}", node.name, model.design);
            products += 1;
        }
    }
    assert!(products > 100, "{products}");
}

fn sawtooth(formats: [&str; 2]) -> Design {
    let [from, to] = formats.map(|name| name.parse::<NumberFormat>().unwrap().code());
    Draft::default()
        .with(Parameter::Format, from)
        .with(Parameter::OutputFormat, to)
        .resolve(&Sawtooth)
        .unwrap()
}

#[test]
fn the_proof_of_a_method_that_declares_nothing_is_that_of_every_single_input() {
    for formats in [["e5m12", "e5m12"], ["u8.8", "u4.6"], ["e5m14", "bf16"]] {
        let model = Sawtooth.build(sawtooth(formats), &Cancel::default()).unwrap();
        let found = measure(&model, &Inputs::default(), &Cancel::default()).unwrap();
        let patterns = Inputs::default().patterns(&model.design);
        let each = patterns.clone().flat_map(|pattern| model.formats.intervals(pattern..=pattern));
        let plain = each
            .map(|it| plain_stats(&model, it, *patterns.end()))
            .fold(ErrorStats::EMPTY, ErrorStats::merge);
        assert_eq!(
            (
                found.inputs,
                found.not_faithful,
                found.not_correctly_rounded,
                found.worst_input,
                found.monotonic
            ),
            (plain.inputs, plain.not_faithful, plain.not_correctly_rounded, plain.worst, false),
            "{formats:?}"
        );
        assert!((found.max_ulp / plain.max_ulp() - 1.0).abs() < 1e-12, "{formats:?}");
    }
}

#[test]
fn a_new_method_reports_placeholders_and_takes_them_back() {
    let design = sawtooth(["f16", "f16"]);
    assert_eq!(design.to_string(), "format=f16&method=sawtooth&guard_bits=4&rounding=nearest");
    let entries =
        Vec::from_iter(design.entries().map(|(parameter, value)| format!("{}={value}", parameter.name())));
    assert_eq!(
        entries.join("&"),
        "format=f16&function=rsqrt&method=sawtooth&table=main&address_bits=1&word_bits=2&integer_bit=false&sampling=left\
         &word_rounding=truncate&interpolation_factor=1&interpolation=linear&trim_bits=0&odd_exponent=scale&seed_bits=2\
         &iterations=0&guard_bits=4&rounding=nearest"
    );
    let given = design.entries().filter(|&(parameter, _)| parameter != Parameter::Method);
    let draft = given.fold(Draft::default(), |draft, (parameter, value)| {
        draft.with_codes(parameter, &parameter.kind().parse(&value.to_string()).unwrap())
    });
    assert_eq!(draft.resolve(&Sawtooth), Ok(design));
    assert_eq!(
        draft.with(Parameter::Iterations, 1).resolve(&Sawtooth).unwrap_err().to_string(),
        "iterations is 1, but does not apply to method=sawtooth; leave it out"
    );
}
