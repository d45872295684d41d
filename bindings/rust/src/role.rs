use crate::sys;

/// What the values of a field mean. `pointproc/role.h` defines each role in full.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// None of the other roles, or one that a later release added.
    Plain,
    /// Points. The last extent runs over their coordinates.
    Position,
    /// The two ends of each straight line.
    Segment,
    /// The vertices of one convex hull.
    HullVertex,
    /// The number of the subject's points in each open polyline.
    PathSize,
    /// The number of the subject's points in each closed ring.
    RingSize,
    /// Three indices into the subject, from 0.
    Triangle,
    /// A length.
    Length,
    /// The root mean square distance of points from a shape.
    Scatter,
    /// A volume, which in the plane is an area.
    Volume,
    /// Points per unit volume.
    Intensity,
    /// A matrix about each position of the subject.
    Covariance,
    /// A variance along each direction of the subject.
    Variance,
    /// A semi-axis along each direction of the subject.
    SemiAxis,
    /// Unit vectors.
    Direction,
    /// Degrees from the second coordinate axis towards the first.
    Strike,
    /// Degrees below the horizontal, to the right of the subject's strike.
    Dip,
    /// A probability.
    Probability,
    /// A p-value or a q-value.
    PValue,
    /// A fraction of a whole.
    Share,
    /// The points that belong to a feature or a part.
    Count,
    /// The number of a feature, or of the subject's entry, from 1. Clutter is 0.
    Label,
    /// A row of the dataset, from 0.
    Row,
    /// The two coordinates, from 1, in which the subject's entry lies.
    Plane,
    /// The coordinate that is time, from 1, or 0 if none is.
    TimeAxis,
    /// The standard error of the subject.
    StandardError,
    /// A lower and an upper bound for each of the subject's values.
    Bounds,
    /// The clutter's points per unit volume.
    ClutterIntensity,
}

impl Role {
    pub(crate) fn of(role: sys::pp_role) -> Self {
        match role {
            2 => Self::Position,
            3 => Self::Segment,
            4 => Self::HullVertex,
            5 => Self::PathSize,
            6 => Self::RingSize,
            7 => Self::Triangle,
            8 => Self::Length,
            9 => Self::Scatter,
            10 => Self::Volume,
            11 => Self::Intensity,
            12 => Self::Covariance,
            13 => Self::Variance,
            14 => Self::SemiAxis,
            15 => Self::Direction,
            16 => Self::Strike,
            17 => Self::Dip,
            18 => Self::Probability,
            19 => Self::PValue,
            20 => Self::Share,
            21 => Self::Count,
            22 => Self::Label,
            23 => Self::Row,
            24 => Self::Plane,
            25 => Self::TimeAxis,
            26 => Self::StandardError,
            27 => Self::Bounds,
            28 => Self::ClutterIntensity,
            _ => Self::Plain,
        }
    }
}
