import type { editor } from "monaco-editor/editor";

// Monaco cannot read CSS variables, so these repeat ui/tokens.css.
const LIGHT = {
  surface: "#ffffff",
  raised: "#ffffff",
  line: "#faf9f7",
  border: "#e2ded6",
  text: "#24211d",
  muted: "#655f56",
  keyword: "#7a35b0",
  type: "#1f5aa8",
  string: "#1c6b3d",
  value: "#a84815",
};

const DARK: typeof LIGHT = {
  surface: "#1a1c20",
  raised: "#24272d",
  line: "#202328",
  border: "#2e3138",
  text: "#e6e4df",
  muted: "#a3a39f",
  keyword: "#cba6f5",
  type: "#8fbcf7",
  string: "#96d6a6",
  value: "#f5ad7c",
};

function theme(base: editor.BuiltinTheme, palette: typeof LIGHT): editor.IStandaloneThemeData {
  const brackets = [1, 2, 3].map((level) => [`editorBracketHighlight.foreground${level}`, palette.muted]);
  return {
    base,
    inherit: true,
    rules: [
      { token: "", foreground: palette.text },
      { token: "comment", foreground: palette.muted },
      { token: "delimiter", foreground: palette.muted },
      { token: "keyword", foreground: palette.keyword },
      { token: "type", foreground: palette.type },
      { token: "string", foreground: palette.string },
      // The base themes have colours of their own for these. To the grammar, JOIN and AND are operators.
      { token: "string.sql", foreground: palette.string },
      { token: "operator.sql", foreground: palette.keyword },
      { token: "predefined.sql", foreground: palette.type },
      { token: "number", foreground: palette.value },
    ],
    colors: {
      "editor.background": palette.surface,
      "editor.foreground": palette.text,
      "editor.lineHighlightBackground": palette.line,
      "editor.lineHighlightBorder": palette.line,
      "editorCursor.foreground": palette.value,
      "editorLineNumber.foreground": palette.muted,
      "editorLineNumber.activeForeground": palette.text,
      "editorWidget.background": palette.raised,
      "editorWidget.border": palette.border,
      ...Object.fromEntries(brackets),
    },
  };
}

export const THEMES = { light: theme("vs", LIGHT), dark: theme("vs-dark", DARK) };
