// Finds the browser that the UI's tests drive. Run as a script, it installs Debian's if that is missing and allowed.
import { fileURLToPath } from 'node:url';
import { installIfRoot, onPath } from './programs.js';

export const findChromium = () => process.env.CHROMIUM || onPath('chromium', 'chromium-browser', 'google-chrome');

const isScript = process.argv[1] === fileURLToPath(import.meta.url);
if (isScript && !findChromium()) installIfRoot('the tests of the admin UI', 'chromium', 'fonts-liberation');
