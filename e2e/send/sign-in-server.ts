// A health record's authorization server: `oidc-provider`, which holds the client to its address and to PKCE.
// Its one page is ours, where the user chooses the patient or declines.

import type { RequestListener } from "node:http";
import Provider from "oidc-provider";
import type { FhirServer } from "./fhir-server";
import { listen, type Listening } from "./loopback";

export interface SignInServer extends Listening {
  /** The query of each request to sign in. */
  requests: URLSearchParams[];
  /** The access tokens that it gave. Removing one revokes it. */
  tokens: Set<string>;
  /** Ends every sign-in. */
  revoke(): Promise<unknown>;
}

export const CLIENT_ID = "pumzi";
const SCOPES = "launch launch/patient patient/Observation.cus user/Observation.cus";

/** It guards `fhir` from now on. A `launch` of `for-ID` stands for the patient `ID`. */
export async function signInServer(fhir: FhirServer, redirectUri: string): Promise<SignInServer> {
  const [requests, tokens, patients] = [
    [] as URLSearchParams[],
    new Set<string>(),
    new Map<string, string | undefined>(),
  ];
  const listener: RequestListener = async (request, response) => {
    const { pathname, searchParams } = new URL(request.url ?? "", server.origin);
    if (pathname === "/auth") requests.push(searchParams);
    if (!pathname.startsWith("/interaction/")) return provider.callback()(request, response);
    const { params } = await provider.interactionDetails(request, response);
    const patient = String(params.launch ?? "").replace("for-", "") || searchParams.get("patient");
    if (params.aud !== fhir.base || searchParams.has("decline"))
      return provider.interactionFinished(request, response, { error: "access_denied" });
    const isForOutbox = String(params.scope).includes("offline_access");
    if (!patient && !isForOutbox) {
      const links = `<a href="?patient=p-2">Patient p-2</a> <a href="?decline">Decline</a>`;
      return void response.writeHead(200, { "Content-Type": "text/html" }).end(links);
    }
    const grant = new provider.Grant({ accountId: "nurse", clientId: CLIENT_ID });
    grant.addResourceScope(fhir.base, String(params.scope));
    if (isForOutbox) grant.addOIDCScope("offline_access");
    const grantId = await grant.save();
    patients.set(grantId, patient || undefined);
    await provider.interactionFinished(request, response, {
      login: { accountId: "nurse" },
      consent: { grantId },
    });
  };
  const server = await listen(listener);
  const provider = new Provider(server.origin, {
    clients: [
      {
        client_id: CLIENT_ID,
        token_endpoint_auth_method: "none",
        redirect_uris: [redirectUri],
        grant_types: ["authorization_code", "refresh_token"],
      },
    ],
    pkce: { required: () => true },
    extraParams: ["launch", "aud"],
    clientBasedCORS: (_, origin) => origin === new URL(redirectUri).origin,
    findAccount: (_, accountId) => ({ accountId, claims: () => ({ sub: accountId }) }),
    // Each launch is for a patient of its own, so no earlier grant serves.
    loadExistingGrant: ({ oidc }) => {
      const id = oidc.result?.consent?.grantId;
      return id ? oidc.provider.Grant.find(id) : undefined;
    },
    cookies: { keys: ["for tests"] },
    ttl: { AccessToken: 600, Grant: 600, Interaction: 600, RefreshToken: 600, Session: 600 },
    features: {
      devInteractions: { enabled: false },
      resourceIndicators: {
        defaultResource: () => fhir.base,
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({ scope: SCOPES }),
      },
    },
  });
  provider.use(async (context, next) => {
    await next();
    const token = context.oidc?.entities.AccessToken;
    if (!token || context.path !== "/token") return;
    const reply = Object.assign(context.body as { access_token: string }, {
      patient: patients.get(token.grantId),
    });
    tokens.add(reply.access_token);
  });

  fhir.discovery = {
    issuer: server.origin,
    authorization_endpoint: `${server.origin}/auth`,
    token_endpoint: `${server.origin}/token`,
    code_challenge_methods_supported: ["S256"],
    capabilities: ["launch-ehr", "launch-standalone", "client-public", "permission-v2"],
  };
  fhir.authorize = async (token) => {
    const found = tokens.has(token) && (await provider.AccessToken.find(token));
    return found ? { patient: patients.get(found.grantId) } : undefined;
  };
  const revoke = () =>
    Promise.all([...patients.keys()].map(async (id) => (await provider.Grant.find(id))?.destroy()));
  return { ...server, requests, tokens, revoke };
}
