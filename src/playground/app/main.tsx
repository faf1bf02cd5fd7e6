import "@fontsource-variable/inter/wght.css";
import "@fontsource-variable/jetbrains-mono/wght.css";
import "../ui/tokens.css";
import "../ui/base.css";
import "../ui/forms.css";
import { createRoot } from "react-dom/client";
import { App } from "./App.js";
import { Embed } from "./Embed.js";
import { isEmbedded } from "../state/embed-mode.js";
import { workOffline } from "../features/offline/register.js";
import { watchForDifferences } from "../state/migration/differences.js";
import { firstAnswer } from "../state/runs/store.js";
import { afterPaint } from "../ui/after-paint.js";
import { followTheme } from "../state/theme.js";
import { runOnEveryChange } from "../state/runs/controller.js";
import { openFirstWorkspace } from "../state/workspace/startup.js";

followTheme();
void openFirstWorkspace().then(() => {
  runOnEveryChange();
  createRoot(document.getElementById("root") as HTMLElement).render(isEmbedded ? <Embed /> : <App />);
  if (isEmbedded) return;
  // After the first answer, so that the downloads for it come first.
  const settled = firstAnswer().then(afterPaint);
  void settled.then(watchForDifferences);
  if (import.meta.env.PROD) void settled.then(workOffline);
});
