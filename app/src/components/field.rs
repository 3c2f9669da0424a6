//! Labelled inputs. Each keeps what was typed, shows its own message, and takes the focus if it
//! is the first to have one.

use leptos::prelude::*;

use super::form::Within;
use super::{Icon, Shape};
use crate::islands::PasswordInput;
use crate::text::t;

pub(super) struct Field {
    name: String,
    id: String,
    label: String,
    hint: Option<String>,
    pub typed: Option<String>,
    message: Option<String>,
    autofocus: bool,
}

impl Field {
    pub fn new(
        name: impl Into<String>,
        label: String,
        hint: Option<String>,
        wants_focus: bool,
    ) -> Self {
        let name: String = name.into();
        let Within { refused, instance } = expect_context();
        let flash = refused.unwrap_or_default();
        let first_faulty = flash.field_messages.first().map(|(field, _)| field.as_str());
        Self {
            id: instance.map_or_else(|| name.clone(), |instance| format!("{instance}-{name}")),
            label,
            hint,
            typed: flash.typed(&name).map(str::to_owned),
            message: flash.message_at(&name).map(str::to_owned),
            autofocus: first_faulty.map_or(wants_focus, |field| field == name),
            name,
        }
    }

    fn described_by(&self) -> Option<String> {
        let notes = [self.message.as_ref().map(|_| "message"), self.hint.as_ref().map(|_| "hint")];
        let ids: Vec<_> =
            notes.into_iter().flatten().map(|note| format!("{}-{note}", self.id)).collect();
        (!ids.is_empty()).then(|| ids.join(" "))
    }

    pub fn attributes(&self) -> impl leptos::attr::Attribute + use<> {
        view! {
            <{..}
                id=self.id.clone()
                name=self.name.clone()
                autofocus=self.autofocus
                aria-invalid=self.message.is_some().then_some("true")
                aria-describedby=self.described_by()
            />
        }
    }

    pub fn around(self, input: impl IntoView + 'static) -> AnyView {
        let id = self.id;
        let message = self.message.map(|message| {
            view! {
                <p class="message" id=format!("{id}-message") role="alert">
                    <Icon shape=Shape::Warning />
                    {message}
                </p>
            }
        });
        view! {
            <div class="field">
                <label for=id.clone()>{self.label}</label>
                {input}
                {message}
                {self.hint.map(|hint| view! { <p class="hint" id=format!("{id}-hint")>{hint}</p> })}
            </div>
        }
        .into_any()
    }
}

#[component]
pub(crate) fn EmailField(
    #[prop(optional)] focus: bool,
    #[prop(optional, into)] value: String,
) -> impl IntoView {
    let field = Field::new("email", t!("field-email"), None, focus);
    let input = view! {
        <input
            type="email"
            autocomplete="username"
            autocapitalize="none"
            spellcheck="false"
            required
            value=field.typed.clone().unwrap_or(value)
            {..field.attributes()}
        />
    };
    field.around(input)
}

#[component]
pub(crate) fn NameField(#[prop(optional, into)] value: String) -> impl IntoView {
    let field = Field::new("name", t!("field-name"), None, false);
    let value = field.typed.clone().unwrap_or(value);
    let input =
        view! { <input type="text" autocomplete="name" {..field.attributes()} value=value /> };
    field.around(input)
}

#[component]
pub(crate) fn TextField(
    #[prop(into)] name: String,
    label: String,
    #[prop(optional, into)] value: String,
    #[prop(optional)] hint: Option<String>,
    /// The input's `type`.
    #[prop(default = "text")]
    kind: &'static str,
    #[prop(default = "off")] autocomplete: &'static str,
) -> impl IntoView {
    let field = Field::new(name, label, hint, false);
    let value = field.typed.clone().unwrap_or(value);
    let input =
        view! { <input {..field.attributes()} type=kind autocomplete=autocomplete value=value /> };
    field.around(input)
}

#[component]
pub(crate) fn PasswordField(
    #[prop(default = "password")] name: &'static str,
    #[prop(optional)] label: Option<String>,
    /// Whether it is being chosen, not recalled.
    #[prop(optional)]
    new: bool,
    #[prop(optional)] focus: bool,
) -> impl IntoView {
    let label = label.unwrap_or_else(|| t!("field-password"));
    let field = Field::new(name, label, new.then(|| t!("field-password-hint")), focus);
    let input = view! {
        <PasswordInput
            name=name.to_owned()
            new
            described_by=field.described_by()
            invalid=field.message.is_some()
            autofocus=field.autofocus
            show_text=t!("field-password-show")
            hide_text=t!("field-password-hide")
        />
    };
    field.around(input)
}

/// For forms where it stands beside, or in place of, an older password.
#[component]
pub(crate) fn NewPasswordField(#[prop(optional)] focus: bool) -> impl IntoView {
    view! { <PasswordField name="newPassword" label=t!("field-new-password") new=true focus /> }
}

/// Tells a password manager whose password a form asks for.
#[component]
pub(crate) fn Username(email: String) -> impl IntoView {
    view! { <input type="text" autocomplete="username" value=email hidden /> }
}

/// It has no length limit, because a pasted code brings spaces along.
#[component]
pub(crate) fn CodeField(
    label: String,
    hint: Option<String>,
    #[prop(default = true)] focus: bool,
    #[prop(optional)] has_letters: bool,
) -> impl IntoView {
    let field = Field::new("code", label, hint, focus);
    let input = view! {
        <input
            type="text"
            class="code"
            inputmode=if has_letters { "text" } else { "numeric" }
            autocapitalize="characters"
            spellcheck="false"
            autocomplete="one-time-code"
            required
            value=field.typed.clone()
            {..field.attributes()}
        />
    };
    field.around(input)
}

/// What was typed into this field, if its form was refused.
pub(crate) fn typed_again(name: &str) -> Option<String> {
    expect_context::<Within>().refused?.typed(name).map(str::to_owned)
}

#[component]
pub(crate) fn TextArea(
    #[prop(into)] name: String,
    label: String,
    value: String,
    #[prop(optional)] hint: Option<String>,
    #[prop(optional)] rows: Option<usize>,
    /// Its spelling is checked.
    #[prop(optional)]
    prose: bool,
) -> impl IntoView {
    let field = Field::new(name, label, hint, false);
    // Leptos does not escape a textarea's children.
    let value = field.typed.clone().unwrap_or(value).replace('&', "&amp;").replace('<', "&lt;");
    let input = view! { <textarea spellcheck=prose.to_string() {..field.attributes()} rows=rows inner_html=value></textarea> };
    field.around(input)
}
