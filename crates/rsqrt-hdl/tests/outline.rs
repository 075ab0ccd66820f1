//! The outline agrees with the unit's cost, and follows the flow of its values.

use rsqrt_core::{Design, Preset, Unit};
use rsqrt_hdl::{Part, PartKind, RtlCost, RtlOptions, outline};

fn parts(design: Design, options: &[(&str, &str)]) -> Vec<Part> {
    outline(&Unit::new(design), &RtlOptions::from_pairs(options.iter().copied()).unwrap())
}

#[test]
fn it_has_every_product_and_word_in_the_order_of_the_stages() {
    let others = [
        "format=u16.16&address_bits=8&word_bits=12&iterations=2&rounding=correct",
        "format=s4.10&output_format=f16&address_bits=6&word_bits=12&interpolation_factor=4&iterations=0",
        "format=u8.0&output_format=u1.7&normalize=false",
    ];
    let designs = Preset::ALL.iter().map(Preset::design).chain(others.map(|query| query.parse().unwrap()));
    for unit in designs.map(Unit::new) {
        for pair in [
            ("pipeline", "full"),
            ("pipeline", "fast"),
            ("pipeline", "none"),
            ("pipeline", "shared"),
            ("latency", "3"),
        ] {
            let (options, case) =
                (RtlOptions::from_pairs([pair]).unwrap(), format!("{} {pair:?}", unit.design()));
            let (parts, cost) = (outline(&unit, &options), RtlCost::new(&unit, &options));
            let (mut products, mut blocks, mut bits) = (Vec::new(), 0, 0);
            for (at, part) in parts.iter().enumerate() {
                match &part.kind {
                    PartKind::Rom { banks, depth, width, .. } => bits += banks * depth * *width as usize,
                    PartKind::Multiplier { widths, dsp_blocks, .. } => {
                        products.push(*widths);
                        blocks += dsp_blocks;
                    }
                    _ => continue,
                }
                assert_eq!(part.stages.is_empty(), cost.latency == 0, "{case}: {part:?}");
                assert!(part.stages.end <= cost.latency && !part.sources.is_empty(), "{case}: {part:?}");
                let is_earlier = |&it: &usize| it < at && parts[it].stages.start < part.stages.end.max(1);
                assert!(part.sources.iter().all(is_earlier), "{case}: {part:?}");
            }
            assert_eq!(
                products,
                Vec::from_iter(unit.cost().multipliers.iter().map(|it| it.widths)),
                "{case}"
            );
            assert_eq!(bits, unit.rom().depth() * unit.rom().width() as usize, "{case}");
            assert_eq!(blocks, if pair.1 == "shared" { 0 } else { cost.dsp_blocks }, "{case}");
        }
    }
}

/// y' = y + y·(1 − m·y²·2^odd)/2, from a seed that is a word of the ROM. x gives m, odd and the exponent.
#[test]
fn an_iteration_is_wired_as_its_formula() {
    let design = "format=f16&address_bits=5&word_bits=8&odd_exponent=table&iterations=1".parse().unwrap();
    let [x, y, square, scaled, product] = [0, 1, 2, 3, 4];
    let sources = Vec::from_iter(parts(design, &[]).into_iter().map(|part| part.sources));
    assert_eq!(sources, [vec![], vec![x], vec![y], vec![x, square], vec![x, y, scaled], vec![x, y, product]]);
}
