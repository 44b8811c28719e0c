import { entryFor } from '../../core/hosts.js';
import type { Environment } from '../../core/log.js';
import { isOn } from '../../system/environment.js';

const BASE_URL = /^ANTHROPIC_\w*BASE_URL$/;

/** Each cloud's hosts for the model, and for signing in. */
function cloudHosts(env: Environment): Record<string, string[]> {
  const aws = `${env.AWS_REGION ?? env.AWS_DEFAULT_REGION ?? 'us-east-1'}.amazonaws.com`;
  const regions = Object.entries(env).flatMap(([name, value]) => (name.startsWith('VERTEX_REGION_') ? value : []));
  const vertex = [env.CLOUD_ML_REGION ?? 'us-east5', ...regions].map((region) => `${region}-aiplatform`);
  return {
    CLAUDE_CODE_USE_BEDROCK: ['bedrock-runtime', 'bedrock', 'sts'].map((service) => `${service}.${aws}`),
    CLAUDE_CODE_USE_VERTEX: [...vertex, 'aiplatform', 'oauth2', 'sts', 'iamcredentials'].map(
      (service) => `${service}.googleapis.com`,
    ),
    CLAUDE_CODE_USE_FOUNDRY: [
      `${env.ANTHROPIC_FOUNDRY_RESOURCE ?? ''}.services.ai.azure.com`,
      'login.microsoftonline.com',
    ],
  };
}

/** Where the CLI will look for the model, as entries of `allowed-hosts`. */
export function modelHosts(env: Environment): string[] {
  const given = Object.entries(env).flatMap(([name, value]) =>
    BASE_URL.test(name) && URL.canParse(value) ? entryFor(new URL(value)) : [],
  );
  const clouds = Object.entries(cloudHosts(env)).flatMap(([name, hosts]) => (isOn(env[name]) ? hosts : []));
  const isDirect = clouds.length === 0 && !env.ANTHROPIC_BASE_URL;
  return [...given, ...clouds, ...(isDirect ? ['api.anthropic.com'] : [])].map((host) => host.toLowerCase());
}
