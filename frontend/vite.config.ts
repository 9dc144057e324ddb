import react from "@vitejs/plugin-react";
import { defineConfig } from "vite";

export default defineConfig({
  plugins: [react()],
  build: {
    outDir: "../backend/knockon/page",
    emptyOutDir: true,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 2000, // the map and the charts are large, and each loads only when first needed
    assetsInlineLimit: 0, // the server's content security policy allows no inline font
  },
  worker: { format: "es" },
  server: { proxy: { "^/(api|manual)/": "http://127.0.0.1:8000" } },
});
