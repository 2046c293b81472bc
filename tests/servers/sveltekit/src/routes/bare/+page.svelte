<script>
  import { user } from './user.js';
</script>

<h1>Hello {$user}</h1>
