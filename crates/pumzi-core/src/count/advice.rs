//! What would improve a count.

named! {
    /// What the worker can do to save a count.
    pub enum Advice {
        /// The child, the carer, the sensor or the camera moves too much.
        HoldStill = "hold-still",
        /// Someone pats or jiggles the child.
        StopPatting = "stop-patting",
        /// The phone is upright or in a hand, and not lying on the belly.
        LayFlat = "lay-flat",
        /// The picture is too dark.
        MoreLight = "more-light",
        /// The camera has found no breathing yet.
        Closer = "closer",
        /// The camera still finds none, perhaps because loose cloth hides it.
        BareTheBelly = "bare-the-belly",
    }
}
