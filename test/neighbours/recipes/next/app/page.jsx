"use client";
import { as } from "errwire";
import { useEffect } from "react";
import { getUser } from "../action.js";
import { Quota } from "../users.js";

export default function Page() {
  useEffect(() => {
    window.ask = async (id) => {
      const result = await getUser(id);
      return { ...result, limit: as(result.problem, Quota)?.fields.limit };
    };
  }, []);
  return null;
}
