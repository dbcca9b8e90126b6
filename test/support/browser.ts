import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

export function launchChromium() {
  const onPath = ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    process.env.PATH.split(delimiter).map((folder) => join(folder, name)),
  );
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("Chromium is not on the PATH. Install it, or name it in CHROMIUM.");
  // The last flag gives WebGL on machines with no graphics card.
  return chromium.launch({ executablePath, args: ["--disable-background-networking", "--enable-unsafe-swiftshader"] });
}
