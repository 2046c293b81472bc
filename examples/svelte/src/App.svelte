<script lang="ts">
  import { progress, storageWarning } from '@crosstore/example-todo-model';
  import NewTodo from './NewTodo.svelte';
  import TodoList from './TodoList.svelte';
  import Toolbar from './Toolbar.svelte';
</script>

<header>
  <h1>Todos</h1>
  <span class="badge">Svelte</span>
  <p role="status">{$progress}</p>
</header>
<NewTodo />
<Toolbar />
<TodoList />
<p class="warning" role="alert">{$storageWarning}</p>
