//! Declares options and their choices.

/// Declares a group of options: its fields, a setter on `Options` for each, and its declarations.
///
/// An entry is `setter(name: shape Type, "PLACEHOLDER", rule) for tasks, further(rules);`. Its doc
/// comment is also its help, in which `name` in backquotes stands for that option. The shapes are:
///
/// | Shape | Holds | The setter takes |
/// |---|---|---|
/// | `switch` | `bool` | `bool` |
/// | `one` | `Option<T>` | `T` |
/// | `text` | `Option<T>` | `impl Into<T>` |
/// | `ranges` | `Option<Extent>` | x and y |
/// | `list`, `repeated` | `Vec<T>` | an iterator; in text, only a `list` is split at commas |
macro_rules! options {
    ($group:ident: $Group:ident, $heading:literal;
     $($(#[doc = $doc:literal])+
       $setter:ident($name:ident: $shape:ident $type:ty $(, $placeholder:literal $(, $rule:expr)?)?)
       for $tasks:expr $(, $method:ident($argument:expr))*;)*
    ) => {
        #[derive(Debug, Clone, Default, PartialEq)]
        pub(crate) struct $Group {
            $(pub $name: options!(@slot $shape $type),)*
        }

        impl $crate::Options {
            $(options!(@setter $shape $(#[doc = $doc])+ $setter $group $name $type);)*
        }

        impl $Group {
            pub(super) const DECLARATIONS: &[super::Declaration] = &[$({
                use super::slot::Slot;
                const RULES: &[super::rules::Rule<$type>] = &[$($($rule)?)?];
                super::Declaration::new::<$type>(
                    [stringify!($name), $heading, concat!($($doc),+), concat!($($placeholder)?)],
                    options!(@arity $shape),
                    $tasks,
                    super::declaration::Access {
                        set: |options, texts| options.$group.$name.set(texts, RULES),
                        get: |options| Slot::data(&options.$group.$name),
                        copy: |to, from| to.$group.$name.clone_from(&from.$group.$name),
                        check: |options| options.$group.$name.check(RULES),
                    },
                )$(.$method($argument))*
            },)*];
        }
    };

    (@slot switch $type:ty) => { bool };
    (@slot list $type:ty) => { Vec<$type> };
    (@slot repeated $type:ty) => { Vec<$type> };
    (@slot $single:ident $type:ty) => { Option<$type> };

    (@arity switch) => { super::Arity::Switch };
    (@arity list) => { super::Arity::List };
    (@arity repeated) => { super::Arity::Repeated };
    (@arity $single:ident) => { super::Arity::One };

    (@setter switch $(#[$doc:meta])+ $setter:ident $group:ident $name:ident $type:ty) => {
        $(#[$doc])+
        pub fn $setter(mut self, $name: bool) -> Self {
            self.$group.$name = $name;
            self
        }
    };
    (@setter one $(#[$doc:meta])+ $setter:ident $group:ident $name:ident $type:ty) => {
        $(#[$doc])+
        pub fn $setter(mut self, $name: $type) -> Self {
            self.$group.$name = Some($name);
            self
        }
    };
    (@setter text $(#[$doc:meta])+ $setter:ident $group:ident $name:ident $type:ty) => {
        $(#[$doc])+
        pub fn $setter(mut self, $name: impl Into<$type>) -> Self {
            self.$group.$name = Some($name.into());
            self
        }
    };
    (@setter ranges $(#[$doc:meta])+ $setter:ident $group:ident $name:ident $type:ty) => {
        $(#[$doc])+
        pub fn $setter(mut self, x: [f64; 2], y: [f64; 2]) -> Self {
            self.$group.$name = Some(<$type>::new(x, y));
            self
        }
    };
    (@setter $many:ident $(#[$doc:meta])+ $setter:ident $group:ident $name:ident $type:ty) => {
        $(#[$doc])+
        pub fn $setter(mut self, $name: impl IntoIterator<Item = impl Into<$type>>) -> Self {
            self.$group.$name = $name.into_iter().map(Into::into).collect();
            self
        }
    };
}

/// Names the values of an enum: `Variant = "name" | "alias",`, each with its help as a doc comment.
/// With `pub enum` it also defines the enum.
macro_rules! choices {
    ($(#[$meta:meta])* pub enum $Enum:ident {
        $($(#[doc = $doc:literal])+ $variant:ident = $name:literal $(| $alias:literal)*,)+
    }) => {
        $(#[$meta])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $Enum {
            $($(#[doc = $doc])+ $variant,)+
        }

        choices!($Enum { $($(#[doc = $doc])+ $variant = $name $(| $alias)*,)+ });
    };
    ($Enum:ident {
        $($(#[doc = $doc:literal])* $variant:ident = $name:literal $(| $alias:literal)*,)+
    }) => {
        impl $crate::options::Named for $Enum {
            const VARIANTS: &[Self] = &[$(Self::$variant),+];
            const NAMES: &[$crate::options::Choice] = &[
                $($crate::options::Choice::new($name, &[$($alias),*], concat!($($doc),*))),+
            ];
        }
    };
}
