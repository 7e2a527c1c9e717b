//! The 26 flow-time curves of the American Thoracic Society, which are not part of the project.

use std::fs;
use std::path::Path;

use pumzi_spiro::{Fault, read_flow};

use crate::{assert_near, measure};

#[test]
#[ignore = "needs the ATS curves in SHARED"]
fn the_ats_curves_give_their_published_values() {
    let shared = std::env::var("SHARED").unwrap_or("../shared".into());
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..").join(shared).join("data/spirometry");
    let manifest = fs::read_to_string(folder.join("manifest.csv")).expect("the ATS curves");
    let rows: Vec<Vec<&str>> = manifest.lines().skip(1).map(|line| line.split(',').collect()).collect();
    assert_eq!(rows.len(), 26);
    let mut worst = [0.0; 3];
    for (number, row) in (1..).zip(rows) {
        let [pef, fev1, bev] = [1, 2, 3].map(|column| row[column].parse::<f64>().unwrap());
        let blow = measure(&read_flow(&Default::default(), &fs::read(folder.join(row[0])).unwrap()).unwrap())
            .unwrap();
        assert_near(blow.indices.pef, pef, 0.01 * pef);
        assert_near(blow.indices.fev1, fev1, 0.02);
        assert_near(blow.indices.bev, bev, 0.015);
        let errors =
            [100.0 * (blow.indices.pef / pef - 1.0), blow.indices.fev1 - fev1, blow.indices.bev - bev];
        worst = [0, 1, 2].map(|index| errors[index].abs().max(worst[index]));
        // Three curves reach a plateau. In curve 22 the flow stops and starts again at the end of its first second.
        assert_eq!(blow.faults.contains(&Fault::EarlyStop), ![2, 10, 25].contains(&number), "curve {number}");
        assert_eq!(blow.faults.contains(&Fault::Cough), number == 22, "curve {number}");
        assert!(!blow.faults.iter().any(|fault| matches!(fault, Fault::ClosedGlottis | Fault::SecondBreath)));
    }
    println!("worst errors: PEF {:.2}%, FEV1 {:.3} L, BEV {:.3} L", worst[0], worst[1], worst[2]);
}
