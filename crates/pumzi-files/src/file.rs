//! A file as the readers take it.

/// A file's name and content. The name matters: in some exports nothing else tells the sensor.
#[derive(Clone, Copy, Debug)]
pub struct File<'a> {
    /// The name, with or without folders.
    pub name: &'a str,
    /// The content.
    pub bytes: &'a [u8],
}
