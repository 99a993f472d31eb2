//! The tests that drive paso from outside, as one binary so that they link once.

mod catalogues;
