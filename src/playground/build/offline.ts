import type { Plugin } from "vite";
import { VitePWA } from "vite-plugin-pwa";

/** Writes the manifest, and the service worker that `features/offline/register.ts` starts. */
export function offline(): Plugin[] {
  return VitePWA({
    injectRegister: false,
    includeManifestIcons: false,
    manifest: {
      name: "Aludel",
      short_name: "Aludel",
      description: "Write a query once in TypeScript, see it in five SQL dialects, and run it.",
      display: "standalone",
      theme_color: "#f4f2ee",
      background_color: "#f4f2ee",
      icons: [
        { src: "icon-192.png", sizes: "192x192", type: "image/png" },
        { src: "icon-512.png", sizes: "512x512", type: "image/png" },
        { src: "icon.svg", sizes: "any", type: "image/svg+xml" },
      ],
    },
    workbox: {
      globPatterns: ["**/*"],
      // Kept by `state/sandbox/download-cache.ts`, once it has been used.
      globIgnores: ["assets/postgres*.{wasm,data}", "assets/postgres-script-*.js", "manifest.webmanifest"],
      maximumFileSizeToCacheInBytes: 20_000_000,
      ignoreURLParametersMatching: [/./],
      // Other pages may share the site's path.
      navigateFallback: null,
      clientsClaim: true,
      inlineWorkboxRuntime: true,
    },
  });
}
