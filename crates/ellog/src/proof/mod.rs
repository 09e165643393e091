//! The certificate, and its verifier.

pub(crate) mod certificate;
pub(crate) mod survey_certificate;
pub(crate) mod verify;
