// Runs before each test file of a worker. Packages stay loaded, and all else starts anew.
import { configure } from "errwire";
import { vi } from "vitest";

// Tests write to the shared declarations, and support files register hooks as they load.
vi.resetModules();
configure({ stack: undefined, onCreate: undefined });
