// Medplum's FHIR router. It is lax, so the validators and the rules of stricter servers stand in front of it.

import {
  getStatus,
  indexSearchParameterBundle,
  Operator,
  type SearchRequest,
  type WithId,
} from "@medplum/core";
import { readJson } from "@medplum/definitions";
import { FhirRouter, MemoryRepository, type HttpMethod } from "@medplum/fhir-router";
import type { Bundle, BundleEntry, Observation, OperationOutcome, Resource } from "@medplum/fhirtypes";
import { fhirFaults } from "../records/fhir";
import { api, type Answer, type Api } from "./loopback";

export interface FhirServer extends Api {
  base: string;
  observations(): Promise<Observation[]>;
  /** Changes a copy as the programme's staff would. */
  amend(observation: Observation): Promise<unknown>;
  /** Whether its CapabilityStatement offers batches. */
  takesBatches: boolean;
  /** Says whether a token is good, and for which patient if it is for one alone. */
  authorize: (token: string) => Promise<{ patient?: string } | undefined>;
  /** Gives a reason to refuse an Observation. */
  objects: (observation: Observation) => string | undefined;
  /** What `.well-known/smart-configuration` holds. */
  discovery?: object;
}

export const FHIR_TOKEN = "fhir-secret-4f9a1c";

/** The router's own store reads every resource for every search, which 10,000 records would make take an hour. */
class IndexedRepository extends MemoryRepository {
  private readonly ids = new Map<string, Set<string>>();

  override async createResource<T extends Resource>(resource: T) {
    const created = await super.createResource(resource);
    for (const { system, value } of (created as Observation).identifier ?? []) {
      const name = `${system}|${value}`;
      this.ids.set(name, (this.ids.get(name) ?? new Set()).add(created.id));
    }
    return created;
  }

  override async search<T extends Resource>(request: SearchRequest<T>) {
    const [filter, ...others] = request.filters ?? [];
    if (filter?.code !== "identifier" || filter.operator !== Operator.EQUALS || others.length)
      return super.search(request);
    const ids = [...(this.ids.get(filter.value) ?? [])];
    const found = await Promise.all(ids.map((id) => this.readResource<T>(request.resourceType, id)));
    const entry = found.map((resource) => ({ resource: resource as WithId<T> }));
    return { resourceType: "Bundle" as const, type: "searchset" as const, total: entry.length, entry };
  }
}

function refusal(status: number, text: string): Answer {
  const issue = [{ severity: "error", code: "invalid", details: { text } }];
  return { status, body: { resourceType: "OperationOutcome", issue } };
}

function statement(takesBatches: boolean): object {
  const observations = {
    type: "Observation",
    interaction: ["create", "update", "search-type"].map((code) => ({ code })),
    conditionalCreate: true,
    searchParam: [{ name: "identifier", type: "token" }],
  };
  const interaction = takesBatches ? [{ code: "batch" }] : undefined;
  return {
    resourceType: "CapabilityStatement",
    rest: [{ mode: "server", resource: [observations], interaction }],
  };
}

let isIndexed = false;

export async function fhirServer(): Promise<FhirServer> {
  // It loads the definitions, which the search parameters build on.
  fhirFaults({ resourceType: "Bundle", type: "batch" });
  if (!isIndexed) indexSearchParameterBundle(readJson("fhir/r4/search-parameters.json"));
  isIndexed = true;
  const [router, repository] = [new FhirRouter(), new IndexedRepository()];

  const objection = (method: string, url: string, resource?: Observation, patient?: string) => {
    if (!resource) return undefined;
    if (method === "PUT" && url !== `Observation/${resource.id}`) return refusal(400, "Update by id");
    if (resource.subject?.reference !== (patient && `Patient/${patient}`))
      return refusal(403, "The subject is not the patient in context");
    const reason = fhirFaults(resource)[0] ?? self.objects(resource);
    return reason ? refusal(422, reason) : undefined;
  };

  const route = async (method: string, url: string, body: unknown, headers = {}): Promise<Answer> => {
    const request = { method: method as HttpMethod, url, pathname: "", body, params: {}, query: {}, headers };
    const [outcome, resource] = await router.handleRequest(request, repository);
    return { status: getStatus(outcome), body: resource ?? outcome };
  };

  const batch = async (bundle: Bundle<Observation>, patient?: string): Promise<Answer> => {
    const entries = bundle.entry ?? [];
    // Each Observation is validated by itself, against its profile.
    const [fault] = fhirFaults({ ...bundle, entry: entries.slice(0, 1) });
    if (fault) return refusal(400, fault);
    const refusals = entries.map(({ request, resource }) =>
      objection(request?.method ?? "", request?.url ?? "", resource, patient),
    );
    const answer = await route("POST", "", { ...bundle, entry: entries.filter((_, at) => !refusals[at]) });
    const reply = answer.body as Bundle;
    if (reply.resourceType !== "Bundle") return answer;
    const taken = reply.entry ?? [];
    reply.entry = refusals.map((refused): BundleEntry => {
      if (!refused) return taken.shift() ?? {};
      return { response: { status: `${refused.status} Refused`, outcome: refused.body as OperationOutcome } };
    });
    return answer;
  };

  const server = await api(async ({ method = "", url = "", headers }, text) => {
    const path = url.replace(/^\/fhir\/?/, "");
    if (path === ".well-known/smart-configuration") return { status: 200, body: self.discovery };
    if (path === "metadata") return { status: 200, body: statement(self.takesBatches) };
    const grant = await self.authorize(headers.authorization?.replace(/^Bearer /, "") ?? "");
    if (!grant) return refusal(401, `Unknown token: ${headers.authorization}`);
    if (text && headers["content-type"] !== "application/fhir+json") return refusal(415, "Not FHIR JSON");
    const body = text ? JSON.parse(text) : undefined;
    if (method === "POST" && path === "")
      return self.takesBatches ? batch(body, grant.patient) : refusal(404, "No batches");
    return objection(method, path, body, grant.patient) ?? route(method, path, body, headers);
  });
  const self: FhirServer = Object.assign(server, {
    base: `${server.origin}/fhir`,
    observations: () => repository.searchResources<Observation>({ resourceType: "Observation", count: 1e6 }),
    authorize: async (token: string) => (token === FHIR_TOKEN ? {} : undefined),
    objects: () => undefined,
    amend: (observation: Observation) => repository.updateResource({ ...observation, status: "amended" }),
    takesBatches: true,
  });
  return self;
}
