// One printer: its status, and the jobs that still need the printer or a person.
import { useEffect, useState } from 'react';
import { ThermalPrinter } from 'thermal-receipt/react';
import { isFinished } from './orders.js';

const EXPLANATIONS = {
  queued: 'is waiting. It prints when the printer is ready.',
  printing: 'is printing.',
  unsure: 'was cut off. Check the paper before you print it again.',
  failed: 'cannot be printed on this printer.',
};

/** The list includes jobs from before a reload, and jobs of other tabs. */
function useUnfinishedJobs(spool) {
  const [jobs, setJobs] = useState([]);
  useEffect(() => {
    const refresh = async () => setJobs((await spool.jobs()).filter((job) => !isFinished(job)));
    refresh();
    spool.addEventListener('jobchange', refresh);
    return () => spool.removeEventListener('jobchange', refresh);
  }, [spool]);
  return jobs;
}

export function Station({ title, spool, links, onMove, children }) {
  const jobs = useUnfinishedJobs(spool);
  const [error, setError] = useState();

  function attempt(action) {
    setError(undefined);
    action.catch(({ message }) => setError(message));
  }

  return (
    <section aria-label={title}>
      <h2>{title}</h2>
      <ThermalPrinter spool={spool} links={links} />
      <ul>
        {jobs.map(({ id, state, error }) => (
          <li key={id}>
            <b>{id}</b> {EXPLANATIONS[state]} {state === 'failed' && error.message}
            {state !== 'printing' && (
              <div>
                {state !== 'queued' && <button onClick={() => attempt(spool.reprint(id))}>Print again</button>}
                {onMove && <button onClick={() => attempt(onMove(id))}>Print at the till</button>}
                <button onClick={() => attempt(spool.discard(id))}>Discard</button>
              </div>
            )}
          </li>
        ))}
      </ul>
      {error && <p role="alert">{error}</p>}
      {children}
    </section>
  );
}
