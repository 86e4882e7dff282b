/** GovSlack is a separate service on a domain of its own, and its token must not go to the commercial one. */
export const slackDomainOf = (apiUrl: string): string =>
  /(^|\.)slack-gov\.com$/.test(new URL(apiUrl).hostname) ? 'slack-gov.com' : 'slack.com';
