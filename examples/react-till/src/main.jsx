import { createRoot } from 'react-dom/client';
import { Till } from './Till.jsx';

createRoot(document.querySelector('main')).render(<Till />);
