//! The API's reference, rendered from its OpenAPI description, and so in English.

use std::sync::Arc;

use leptos::prelude::*;
use serde_json::Value;

use super::Page;
use crate::components::WidePage;
use crate::text::t;

pub fn api_reference(description: Arc<Value>) -> Page {
    Page::view(move || {
        let groups = items(&description["tags"]).map(|tag| group(&description, tag)).collect_view();
        let schemas = entries(&description["components"]["schemas"]).map(|(name, schema)| {
            view! {
                <section class="schema" id=name.clone()>
                    <h3>{name.clone()}</h3>
                    {prose(&schema["description"])}
                    {fields(schema)}
                </section>
            }
        });
        let (intro, schemas) = (prose(&description["info"]["description"]), schemas.collect_view());
        view! {
            <WidePage title=t!("api-title") lead=t!("api-lead")>
                <p><a class="button" href="/openapi.json" download>"openapi.json"</a></p>
                <div class="reference" lang="en">
                    {intro}
                    {groups}
                    <h2>"Objects"</h2>
                    <div class="panel">{schemas}</div>
                </div>
            </WidePage>
        }
    })
}

fn group(description: &Value, tag: &Value) -> AnyView {
    let operations = entries(&description["paths"])
        .flat_map(|(path, methods)| {
            entries(methods).map(move |(method, operation)| (path, method, operation))
        })
        .filter(|(_, _, operation)| operation["tags"][0] == tag["name"])
        .map(|(path, method, details)| operation(description, path, method, details));
    view! { <h2>{text(&tag["name"])}</h2><div class="panel rows">{operations.collect_view()}</div> }
        .into_any()
}

fn operation(description: &Value, path: &str, method: &str, operation: &Value) -> AnyView {
    let body = &operation["requestBody"]["content"]["application/json"]["schema"]["$ref"];
    let body =
        body.as_str().and_then(|reference| description.pointer(reference.trim_start_matches('#')));
    let parameters = items(&operation["parameters"])
        .map(|p| term(text(&p["name"]), text(&p["in"]).into_any(), &p["description"]));
    let replies = entries(&operation["responses"]).map(|(status, reply)| {
        let schema =
            entries(&reply["content"]).next().map(|(_, content)| type_of(&content["schema"]));
        term(status.clone(), schema.into_any(), &reply["description"])
    });
    let needs_session =
        operation["security"].is_array().then(|| view! { <span class="badge">"signed in"</span> });
    view! {
        <details>
            <summary>
                <span class="badge accent">{method.to_uppercase()}</span>
                <code>{path.to_owned()}</code>
                {needs_session}
                <span class="hint">{text(&operation["summary"])}</span>
            </summary>
            {prose(&operation["description"])}
            {operation["parameters"].is_array().then(|| view! { <h3>"Parameters"</h3><dl>{parameters.collect_view()}</dl> })}
            {body.map(|body| view! { <h3>"Body"</h3>{fields(body)} })}
            <h3>"Replies"</h3>
            <dl>{replies.collect_view()}</dl>
        </details>
    }
    .into_any()
}

fn fields(schema: &Value) -> AnyView {
    if schema["properties"].is_null() {
        return view! { <p>{type_of(schema)}</p> }.into_any();
    }
    let field = |(name, field): (&String, &Value)| {
        let optional =
            items(&schema["required"]).all(|required| required != name).then_some(", optional");
        term(name.clone(), (type_of(field), optional).into_any(), &field["description"])
    };
    view! { <dl>{entries(&schema["properties"]).map(field).collect_view()}</dl> }.into_any()
}

fn term(name: String, kind: AnyView, meaning: &Value) -> AnyView {
    view! { <div><dt><code>{name}</code>" "<span class="hint">{kind}</span></dt><dd>{prose(meaning)}</dd></div> }.into_any()
}

fn type_of(schema: &Value) -> AnyView {
    let either = |choices: Vec<AnyView>| {
        let choices = choices.into_iter().enumerate();
        choices
            .map(|(index, choice)| ((index > 0).then_some(" or "), choice))
            .collect_view()
            .into_any()
    };
    if let Some(name) = schema["$ref"].as_str().and_then(|reference| reference.rsplit('/').next()) {
        view! { <a href=format!("#{name}")>{name.to_owned()}</a> }.into_any()
    } else if schema["oneOf"].is_array() {
        either(items(&schema["oneOf"]).map(type_of).collect())
    } else if schema["enum"].is_array() {
        either(items(&schema["enum"]).map(|value| value.to_string().into_any()).collect())
    } else if schema["type"].is_array() {
        either(items(&schema["type"]).map(|name| text(name).into_any()).collect())
    } else if schema["type"] == "array" {
        ("list of ", type_of(&schema["items"])).into_any()
    } else {
        text(&schema["type"]).into_any()
    }
}

/// Paragraphs, with what stands in backticks as code.
fn prose(markdown: &Value) -> AnyView {
    let part = |(index, part): (usize, &str)| match (index % 2, part.to_owned()) {
        (0, words) => words.into_any(),
        (_, code) => view! { <code>{code}</code> }.into_any(),
    };
    let paragraphs = markdown.as_str().into_iter().flat_map(|markdown| markdown.split("\n\n"));
    paragraphs
        .map(|words| view! { <p>{words.split('`').enumerate().map(part).collect_view()}</p> })
        .collect_view()
        .into_any()
}

fn text(value: &Value) -> String {
    value.as_str().unwrap_or_default().to_owned()
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn entries(object: &Value) -> impl Iterator<Item = (&String, &Value)> {
    object.as_object().into_iter().flatten()
}
