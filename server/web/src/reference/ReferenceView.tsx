import { formatJson } from "../json";
import { view } from "../route";
import { useLoad } from "../ui/hooks";
import { Card, Heading, Loaded } from "../ui/parts";
import { Field, Fields, Prose } from "./Fields";
import { type Message, type Operation, type Reference, loadReference } from "./openapi";

function Body({ message }: { message: Message }) {
  return (
    <>
      {Object.entries(message.content ?? {}).map(([type, { schema, example }]) => (
        <>
          <p class="muted">
            <code>{type}</code>
          </p>
          <Fields schema={schema} />
          {example !== undefined && <pre>{formatJson(example)}</pre>}
        </>
      ))}
    </>
  );
}

function OperationCard({ operation }: { operation: Operation }) {
  const { method, path, summary, description, parameters, requestBody, responses } = operation;
  return (
    <Card
      title={summary}
      tools={
        <code>
          <b>{method.toUpperCase()}</b> {path}
        </code>
      }
    >
      <div class="prose">
        <Prose text={description} />
        {parameters.length > 0 && (
          <>
            <h3>Parameters</h3>
            <div class="fields">
              {parameters.map((each) => (
                <Field
                  name={each.name}
                  required={each.in === "path"}
                  schema={{ ...each.schema, description: each.description }}
                />
              ))}
            </div>
          </>
        )}
        {requestBody && (
          <>
            <h3>Request</h3>
            <Body message={requestBody} />
          </>
        )}
        <h3>Answers</h3>
        {Object.entries(responses).map(([status, message]) => (
          <details class="field" open={status.startsWith("2")}>
            <summary>
              <span class={`badge ${status.startsWith("2") ? "good" : "plain"}`}>{status}</span>
              <Prose text={message.description} />
            </summary>
            <Body message={message} />
          </details>
        ))}
      </div>
    </Card>
  );
}

function Overview({ reference }: { reference: Reference }) {
  return (
    <Card title="Overview">
      <div class="prose">
        <Prose text={reference.description} />
        {reference.tags.map(({ name, description }) => (
          <>
            <h3>{name}</h3>
            <Prose text={description} />
          </>
        ))}
      </div>
    </Card>
  );
}

export function ReferenceView({ chosen }: { chosen?: string }) {
  return (
    <>
      <Heading
        title="API reference"
        detail="The console does nothing that these routes do not offer."
      >
        <a class="button" href="openapi.yaml">
          openapi.yaml
        </a>
      </Heading>
      <Loaded from={useLoad(loadReference, [])}>
        {(reference) => {
          const operation = reference.operations.find((each) => each.operationId === chosen);
          return (
            <div class="columns narrow-first">
              <nav class="card routes" aria-label="Routes">
                <a href={view`api`} aria-current={operation ? undefined : "page"}>
                  Overview
                </a>
                {reference.tags.map(({ name }) => (
                  <>
                    <h3>{name}</h3>
                    {reference.operations
                      .filter((each) => each.tags.includes(name))
                      .map((each) => (
                        <a
                          href={view`api/${each.operationId}`}
                          aria-current={each === operation ? "page" : undefined}
                        >
                          <code>
                            <b>{each.method.toUpperCase()}</b> {each.path}
                          </code>
                        </a>
                      ))}
                  </>
                ))}
              </nav>
              {operation ? (
                <OperationCard key={chosen} operation={operation} />
              ) : (
                <Overview reference={reference} />
              )}
            </div>
          );
        }}
      </Loaded>
    </>
  );
}
