// The page's own words: its labels in lower case, and the service's reasons in upper case.

const TEXTS: Record<string, Record<string, string>> = {
  // The service's descriptions are English already.
  en: {
    title: "Sign up",
    name: "Name",
    email: "Email",
    password: "Password",
    done: "Your account is ready.",
    failed: "Something went wrong. Please try again.",
  },
  de: {
    title: "Registrieren",
    name: "Name",
    email: "E-Mail",
    password: "Passwort",
    done: "Ihr Konto ist eingerichtet.",
    failed: "Etwas ist schiefgegangen. Bitte versuchen Sie es erneut.",
    REQUIRED: "Füllen Sie dieses Feld aus.",
    NOT_AN_EMAIL: "Eine Adresse enthält ein @.",
    TAKEN: "Diese Adresse wird bereits verwendet.",
    TOO_SHORT: "Verwenden Sie mindestens 12 Zeichen.",
  },
  fr: {
    title: "S’inscrire",
    name: "Nom",
    email: "E-mail",
    password: "Mot de passe",
    done: "Votre compte est prêt.",
    failed: "Une erreur est survenue. Veuillez réessayer.",
    REQUIRED: "Remplissez ce champ.",
    NOT_AN_EMAIL: "Une adresse contient un @.",
    TAKEN: "Cette adresse est déjà utilisée.",
    TOO_SHORT: "Utilisez au moins 12 caractères.",
  },
};

export const language: string =
  navigator.languages.map((tag) => tag.split("-")[0]).find((name) => name in TEXTS) ?? "en";

export const texts: Record<string, string> = TEXTS[language];
