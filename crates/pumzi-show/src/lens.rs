//! The order of a phone's cameras. No browser says which is the main one, and Android often opens an ultra-wide one
//! when asked for the rear, so the order goes by name.

/// The best camera ranks lowest. Android numbers its cameras, and the main one comes first. An iPhone names them in its
/// owner's language, and the main one has the shortest name.
pub fn rank(label: &str, faces_worker: bool) -> (bool, usize) {
    let label = label.to_ascii_lowercase();
    let before_facing = label.split_once(", facing").map(|(before, _)| before);
    let number = before_facing.and_then(|before| before.rsplit(' ').next()?.parse().ok());
    (faces_worker || label.contains("front"), number.unwrap_or(label.len()))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_main_rear_camera_ranks_first_and_the_front_one_last() {
        for labels in [
            ["camera2 0, facing back", "camera2 2, facing back", "camera2 1, facing front"],
            ["camera 0, facing back", "camera 10, facing back", "camera 1, facing front"],
            ["Back Camera", "Back Ultra Wide Camera", "Front Camera"],
            ["caméra arrière", "caméra ultra grand angle arrière", "caméra avant"],
        ] {
            let ranks = labels.map(|label| rank(label, label.ends_with("avant")));
            assert!(ranks[0] < ranks[1] && ranks[1] < ranks[2], "{labels:?}");
        }
    }
}
