import type { JSX } from "preact";

const PATHS = {
  logo: "M1 10h4M3.5 8l2 2-2 2M12.5 4a6 6 0 1 0 0 12 6 6 0 0 0 0-12M12.5 7a3 3 0 1 0 0 6 3 3 0 0 0 0-6",
  link: "M8 12l4-4M9 6l1.5-1.5a3.5 3.5 0 0 1 5 5L14 11M11 14l-1.5 1.5a3.5 3.5 0 0 1-5-5L6 9",
  theme: "M10 3a7 7 0 1 0 0 14 7 7 0 0 0 0-14v14M10 6h5M10 9h7M10 12h6.5M10 15h4",
  copy: "M7 7h10v10H7zM13 4V3H3v10h1",
  first: "M5 5v10M14 5l-5 5 5 5",
  back: "M12.5 5l-5 5 5 5",
  forward: "M7.5 5l5 5-5 5",
  last: "M15 5v10M6 5l5 5-5 5",
  plus: "M4 10h12M10 4v12",
  minus: "M4 10h12",
  fit: "M3 7V3h4M13 3h4v4M17 13v4h-4M7 17H3v-4",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }): JSX.Element {
  return (
    <svg class="glyph" viewBox="0 0 20 20" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
