import { useQuery } from "@tanstack/react-query";
import { type AccessRole, mayActAs } from "../../src/model/access.ts";
import { trpc } from "./api.ts";

export function useSession() {
  return useQuery(trpc.whoami.queryOptions(undefined, { staleTime: Number.POSITIVE_INFINITY, retryOnMount: false }));
}

/** Whether to show what needs this role. */
export function useMay(role: AccessRole): boolean {
  const { data } = useSession();
  return data !== undefined && mayActAs(data.role, role);
}
