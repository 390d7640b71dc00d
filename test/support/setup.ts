// Runs before each test file.
import { prepareFile } from "./command.js";

prepareFile();
