use leptos::prelude::*;
use pforte_core::client::DeviceKind;

#[derive(Clone, Copy)]
pub(crate) enum Shape {
    Back,
    Bin,
    Building,
    Card,
    Chart,
    Circle,
    Download,
    Eye,
    Sliders,
    Upload,
    Check,
    Chevron,
    Clock,
    Compass,
    Computer,
    Envelope,
    Gate,
    Globe,
    Key,
    Menu,
    Pencil,
    Person,
    Send,
    Shield,
    Phone,
    SignOut,
    Tablet,
    Tray,
    Warning,
}

impl Shape {
    /// Strokes on a grid of 24.
    fn path(self) -> &'static str {
        macro_rules! circled {
            ($inside:literal) => {
                concat!("M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z", $inside)
            };
        }
        match self {
            Self::Back => "M10 6l-6 6 6 6M4.5 12H20",
            Self::Bin => "M4.5 7h15M9.5 7V4.5h5V7M6.5 7l1 12.5h9l1-12.5M10.5 11v5M13.5 11v5",
            Self::Building => "M5 20V4.5h9V20M14 10h5v10M3 20h18M8.5 8.5h2M8.5 12h2M8.5 15.5h2",
            Self::Card => {
                "M5 5.5h14a2 2 0 0 1 2 2v9a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2v-9a2 2 0 0 1 2-2zM3 10h18M7 14.5h3"
            }
            Self::Chart => "M4 20h16M7 16v-5M12 16V5M17 16V9",
            Self::Circle => circled!(""),
            Self::Download => "M12 4v11M7.5 10.5L12 15l4.5-4.5M5 19.5h14",
            Self::Eye => {
                "M2.5 12c4-8 15-8 19 0-4 8-15 8-19 0zM12 9.5a2.5 2.5 0 1 0 0 5 2.5 2.5 0 0 0 0-5z"
            }
            Self::Menu => "M4 7h16M4 12h16M4 17h16",
            Self::Pencil => "M4.5 19.5l1-4.5L16 4.5 19.5 8 9 18.5zM13.5 7l3.5 3.5",
            Self::Send => "M20 4L3.5 10.5l7 3 3 7zM20 4l-9.5 9.5",
            Self::Tray => "M3.5 13l3-7.5h11l3 7.5v5.5h-17zM3.5 13h5l1 2.5h5l1-2.5h5",
            Self::Sliders => "M4 7.5h16M4 16.5h16M9 5v5M15 14v5",
            Self::Upload => "M12 15V4M7.5 8.5L12 4l4.5 4.5M5 19.5h14",
            Self::Check => circled!("M8 12.5l2.7 2.7L16 9.5"),
            Self::Chevron => "M9.5 6l6 6-6 6",
            Self::Clock => circled!("M12 7.5V12l3 2"),
            Self::Compass => circled!("M15.5 8.5l-2 5-5 2 2-5z"),
            Self::Computer => "M5 16V7a1.5 1.5 0 0 1 1.5-1.5h11A1.5 1.5 0 0 1 19 7v9zM2.5 19h19",
            Self::Envelope => {
                "M5 5.5h14a2 2 0 0 1 2 2v9a2 2 0 0 1-2 2H5a2 2 0 0 1-2-2v-9a2 2 0 0 1 2-2zM3.5 7.5L12 13l8.5-5.5"
            }
            Self::Gate => "M6 20v-9a6 6 0 0 1 12 0v9M3.5 20h17M14 13v1.5",
            Self::Globe => circled!("M3 12h18M12 3c-5 5-5 13 0 18M12 3c5 5 5 13 0 18"),
            Self::Key => "M8 12a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM11 13l8.5-8.5M16 8l3 3",
            Self::Shield => {
                "M12 3l7.5 3v5.5c0 4.5-3 7.7-7.5 9.5-4.5-1.8-7.5-5-7.5-9.5V6zM9 12l2.2 2.2L15.2 10"
            }
            Self::Person => "M12 4a4 4 0 1 0 0 8 4 4 0 0 0 0-8zM4.5 20c1-6 14-6 15 0",
            Self::Phone => {
                "M9 3h6a2 2 0 0 1 2 2v14a2 2 0 0 1-2 2H9a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2zM11 18h2"
            }
            Self::SignOut => "M10 4H7a2 2 0 0 0-2 2v12a2 2 0 0 0 2 2h3M10.5 12H20M16.5 8l4 4-4 4",
            Self::Tablet => {
                "M6.5 3h11a2 2 0 0 1 2 2v14a2 2 0 0 1-2 2h-11a2 2 0 0 1-2-2V5a2 2 0 0 1 2-2zM11 18h2"
            }
            Self::Warning => circled!("M12 7.5v5.5M12 16.4v.1"),
        }
    }
}

impl From<DeviceKind> for Shape {
    fn from(kind: DeviceKind) -> Self {
        match kind {
            DeviceKind::Computer => Self::Computer,
            DeviceKind::Phone => Self::Phone,
            DeviceKind::Tablet => Self::Tablet,
            DeviceKind::Other => Self::Globe,
        }
    }
}

/// Decoration: the text beside it has to say it all.
#[component]
pub(crate) fn Icon(shape: Shape) -> impl IntoView {
    view! { <svg class="icon" viewBox="0 0 24 24" aria-hidden="true"><path d=shape.path() /></svg> }
}
