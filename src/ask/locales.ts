import { attempt } from "../base/safe.js";

/** A language tag in lower case, and `likely` with what it implies: zh-tw is zh-hant-tw. */
interface Tag {
  readonly text: string;
  readonly likely: readonly string[];
}

/** The closest item in the first wanted language that is on offer. */
export function inBestLocale<T extends { locale: string }>(items: T[], locales: string[]): T | undefined {
  const offers = items.map((item) => ({ item, ...parseTag(item.locale) }));
  const wishes = locales.map(parseTag);
  const first = wishes.find(({ likely }) => offers.some((offer) => offer.likely[0] === likely[0]));
  if (!first) return undefined;
  const inLanguage = offers.filter(({ likely }) => likely[0] === first.likely[0]);
  const inScript = inLanguage.filter(({ likely }) => likely[1] === first.likely[1]);
  const near = inScript.length > 0 ? inScript : inLanguage;
  for (const { text, likely } of wishes) {
    const found =
      near.find((offer) => offer.text === text) ?? near.find((offer) => `${offer.likely}` === `${likely}`);
    if (found) return found.item;
  }
  // For "de-CH", rather "de" than "de-AT".
  return (near.find(({ text }) => first.text.startsWith(`${text}-`)) ?? near[0])?.item;
}

function parseTag(locale: string): Tag {
  const text = locale.toLowerCase().replaceAll("_", "-");
  const likely = attempt(() => new Intl.Locale(text).maximize().baseName.toLowerCase()) ?? text;
  return { text, likely: likely.split("-") };
}
