import { settingsForCall } from '../../../src/claude/settings/call-settings.js';

test("the project's own sandbox is off only for a confined shell, in which it could run no command", () => {
  const call = { planning: true, allow: [], workspace: '/shop', plansFolder: '/plans', afterCompaction: [] };
  const settings = { sandbox: { enabled: true } };
  expect(settingsForCall(settings, call).sandbox).toMatchObject({ enabled: true });
  expect(settingsForCall(settings, { ...call, confinedShell: {} }).sandbox).toEqual({ enabled: false });
});
