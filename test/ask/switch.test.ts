import {
  addChildren,
  as,
  Code,
  codeOf,
  defineError,
  ErrNotFound,
  ErrTimeout,
  ErrUserNotFound,
  fromStatus,
  is,
  join,
  mask,
  sentinel,
  toStatus,
  wrap,
} from "errwire";
import { describe, expect, test } from "vitest";
import {
  DriverError,
  domain,
  ErrDiskFull,
  ErrGone,
  ErrLocked,
  ErrRenamed,
  ErrStorage,
  Quota,
} from "../support/declarations.js";
import { errors, OverBurst } from "../support/errors.js";
import { bareHop } from "../support/hops.js";
import { FRAMEWORKS, serve } from "../support/serve.js";

const sources = [["the local error", async (name) => errors[name]()]];
for (const framework of FRAMEWORKS) {
  const servers = await serve(framework, "public", "internal");
  sources.push(
    [`from a public ${framework}`, servers.public.fail],
    [`from an internal ${framework}`, servers.internal.fail],
  );
}

describe.each(sources)("%s", (_, get) => {
  const reasonOf = async (name, targets) => as(await get(name), targets)?.reason;

  test("is takes a list, a code, and a list with codes", async () => {
    const err = await get("wrapped");
    const yes = [[ErrLocked, ErrGone], Code.NOT_FOUND, [Quota, Code.NOT_FOUND], [[ErrNotFound]]];
    const no = [
      [],
      [ErrLocked, Quota],
      Code.ABORTED,
      Code.OK,
      Code.UNKNOWN,
      [null, undefined],
      404,
      "NOT_FOUND",
    ];
    expect(yes.filter((target) => !is(err, target))).toEqual([]);
    expect(no.filter((target) => is(err, target))).toEqual([]);
  });

  test("a code matches codeOf, and not one further down", async () => {
    const err = await get("joined");
    expect([is(err, Code.ABORTED), is(err, Code.RESOURCE_EXHAUSTED)]).toEqual([true, false]);
    expect(is(await get("native"), Code.UNKNOWN)).toBe(true);
    expect(is(await get("abort"), Code.CANCELLED)).toBe(true);
  });

  test("as gives a sentinel's identity and code, and a class's instance", async () => {
    const gone = as(await get("created"), [Quota, ErrGone]);
    expect(gone).toBeInstanceOf(Error);
    expect(gone).toMatchObject({
      domain,
      reason: "USER_GONE",
      code: Code.NOT_FOUND,
      message: "user 42 is gone",
    });
    const quota = as(await get("quota"), [ErrGone, Quota]);
    expect(quota).toBeInstanceOf(Quota);
    expect([quota.reason, quota.code, quota.perSecond]).toEqual([
      "QUOTA_EXCEEDED",
      Code.RESOURCE_EXHAUSTED,
      1,
    ]);
    expect(await reasonOf("quota", [ErrGone, ErrLocked])).toBeUndefined();
    expect(await reasonOf("quota", [])).toBeUndefined();
  });

  test("the first link wins, and on one link the first target", async () => {
    expect(await reasonOf("joined", [Quota, ErrLocked])).toBe("LOCKED");
    expect(await reasonOf("child", [ErrDiskFull, ErrStorage])).toBe("DISK_FULL");
    expect(await reasonOf("child", [ErrStorage, ErrDiskFull])).toBe("STORAGE");
    expect(await reasonOf("sentinel", [ErrGone, ErrNotFound])).toBe("USER_GONE");
  });

  test("the reason is the listed target's for a child, an alias, a kind and a code", async () => {
    const ErrOld = sentinel({ domain: "old.example.com", reason: "OLD_NAME", message: "old" });
    expect(as(await get("burst"), [Quota])).toMatchObject({
      reason: "QUOTA_EXCEEDED",
      fields: { limit: 60 },
    });
    expect(as(await get("renamed"), [ErrOld])).toMatchObject({
      domain: "old.example.com",
      reason: "OLD_NAME",
    });
    expect(await reasonOf("quotaOfKind", [ErrStorage])).toBe("STORAGE");
    for (const name of ["sentinel", "plain", "coded", "http"]) {
      const found = as(await get(name), [ErrUserNotFound, ErrNotFound]);
      expect([name, found.reason, found.code]).toEqual([name, "NOT_FOUND", Code.NOT_FOUND]);
    }
  });

  test("what as gives can be asked again and thrown on as the error that it was", async () => {
    const parent = as(await get("burst"), [Quota]);
    expect(as(parent, [OverBurst]).fields).toEqual({ limit: 60, burst: 5 });
    const thrownOn = toStatus(as(await get("sentinel"), [ErrNotFound]), { audience: "internal" });
    expect(is(fromStatus(thrownOn), ErrGone)).toBe(true);
    expect(is(as(await get("child"), [ErrStorage]), ErrDiskFull)).toBe(true);
  });

  test("a mask hides from a list, and a portable class may be in one", async () => {
    expect(await reasonOf("masked", [ErrLocked])).toBeUndefined();
    expect(await reasonOf("passed", [ErrLocked, ErrGone])).toBe("USER_GONE");
    expect(as(await get("portable"), [ErrGone, DriverError])).toMatchObject({ table: "users" });
  });
});

test("a local match is the very error, and asking changes no sentinel", () => {
  const [quota, created] = [new Quota({ limit: 1 }), ErrGone.create()];
  expect(as(wrap(quota), [ErrGone, Quota])).toBe(quota);
  expect(as(wrap(created), [ErrGone, Quota])).toBe(created);
  expect(as(ErrGone, [ErrGone])).toBe(ErrGone);
  expect([as(ErrDiskFull, [ErrStorage]).reason, ErrDiskFull.reason]).toEqual(["STORAGE", "DISK_FULL"]);
});

test("an old name matches the new one, and a timeout the built-in sentinel", () => {
  const ErrOld = sentinel({ domain: "old.example.com", reason: "OLD_NAME", message: "old" });
  expect(as(bareHop(ErrOld), [ErrRenamed]).reason).toBe("NEW_NAME");
  const timeout = new DOMException("too slow", "TimeoutError");
  expect(as(timeout, [ErrTimeout])).toMatchObject({ reason: "TIMEOUT", code: Code.DEADLINE_EXCEEDED });
});

test("a class whose fields are missing gives way to the next target", () => {
  expect(as(join(new Quota({}), ErrGone), [Quota, ErrGone]).reason).toBe("USER_GONE");
});

test("no error matches only OK, and no list makes a question throw", () => {
  expect([is(null, Code.OK), is(undefined, [Code.OK]), is(null, [ErrGone])]).toEqual([true, true, false]);
  const { proxy, revoke } = Proxy.revocable([], {});
  revoke();
  for (const list of [proxy, [proxy], [null, 5, "x", {}]]) {
    expect([is(ErrLocked, list), as(ErrLocked, list), as(null, list)]).toEqual([false, undefined, undefined]);
  }
});

describe("addChildren", () => {
  const ErrPay = sentinel({ domain, reason: "PAY", code: Code.ABORTED, message: "payment failed" });
  const ErrStolen = sentinel({ domain, reason: "STOLEN", parent: ErrPay, message: "stolen" });
  const ErrLapsed = sentinel({ domain, reason: "LAPSED", parent: ErrPay, message: "lapsed" });
  addChildren(ErrPay, [ErrStolen, ErrStolen]);

  test("makes a parent match a child of which only its own identity arrives", () => {
    expect([is(bareHop(ErrStolen), ErrPay), is(bareHop(ErrLapsed), ErrPay)]).toEqual([true, false]);
    expect(as(bareHop(ErrStolen), [ErrPay]).reason).toBe("PAY");
    expect(codeOf(mask(bareHop(ErrStolen), { pass: ErrPay }))).toBe(Code.ABORTED);
  });

  test("makes neither the parent nor a later child match that child", () => {
    const ErrLate = sentinel({ domain, reason: "LATE", parent: ErrPay, message: "late" });
    expect([is(ErrPay, ErrStolen), is(ErrLate, ErrStolen), is(ErrStolen, ErrLate)]).toEqual([
      false,
      false,
      false,
    ]);
  });

  test("gives a parent class its fields from the child's", () => {
    const Parent = defineError({ domain, reason: "PARENT", fields: { limit: "number" }, message: "m" });
    addChildren(Parent, [OverBurst]);
    expect(as(bareHop(new OverBurst({ limit: 3, burst: 1 })), Parent).fields).toEqual({ limit: 3 });
  });

  test("refuses what is not declared", () => {
    expect(() => addChildren(TypeError, [])).toThrow(/the parent must be a sentinel or a declared class/);
    expect(() => addChildren(ErrPay, ["STOLEN"])).toThrow(/the children must be a list of/);
  });
});
